package org.tblab.support;

/** A result that shows itself in a notebook. Its {@code toString()} is the plain-text form. */
@Internal
public interface Displayable {
  /** An HTML fragment with users' text escaped. Mathematics is LaTeX between {@code $$} pairs. */
  String html();
}
