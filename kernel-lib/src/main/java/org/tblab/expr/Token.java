package org.tblab.expr;

import org.tblab.support.Internal;

/**
 * A word, number or sign, with its place.
 *
 * @param text a name as typed, or a number or sign in plain ASCII
 * @param lineNumber counted from 1; 0 for text that is not a line of a model
 */
@Internal
public record Token(Kind kind, String text, String line, int lineNumber, int start, int end) {
  /** What a token is. */
  public enum Kind {
    NAME,
    NUMBER,
    SIGN,
    COMMENT,
    END
  }

  /** A name or other text that comes from code, and so has no line. It is not checked. */
  public static Token of(String text) {
    return new Token(Kind.NAME, text, text, 0, 0, text.length());
  }

  public boolean is(String sign) {
    return kind == Kind.SIGN && text.equals(sign);
  }

  /** Whether this is the given keyword. Keywords are not reserved, so only the place decides. */
  public boolean isWord(String keyword) {
    return kind == Kind.NAME && text.equalsIgnoreCase(keyword);
  }

  /** A name that runs from this token to a later place in its line. */
  Token through(int last, String spelling) {
    return new Token(Kind.NAME, spelling, line, lineNumber, start, last);
  }

  /** Another name in this token's place. */
  public Token renamed(String name) {
    return through(end, name);
  }

  /** An error that marks this token. */
  public ModelException error(String problem) {
    return new ModelException(problem, this);
  }

  /** The message of that error, for a failure of another type. */
  public String mark(String problem) {
    return ModelException.describe(problem, this);
  }
}
