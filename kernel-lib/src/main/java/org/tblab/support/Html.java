package org.tblab.support;

/** Keeps text as text in HTML and SVG. */
@Internal
public final class Html {
  private Html() {}

  /** Escapes markup, for element content and quoted attributes. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** Undoes {@link #escape}. */
  public static String unescape(String html) {
    return html.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&#39;", "'")
        .replace("&amp;", "&");
  }

  /**
   * Element content that MathJax leaves alone too. It finds no delimiter pair that spans elements,
   * so each character that could open one gets an element of its own.
   */
  public static String text(String text) {
    return escape(text).replaceAll("[$\\\\]", "<span>$0</span>");
  }

  /** Displayed mathematics, which the notebook typesets. */
  public static String math(String latex) {
    return "<div>$$" + escape(latex) + "$$</div>";
  }

  /** Mathematics within a line. */
  public static String inlineMath(String latex) {
    return "\\(" + escape(latex) + "\\)";
  }
}
