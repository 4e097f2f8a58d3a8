package org.tblab.kernel.docs;

import java.util.List;
import org.tblab.support.Html;
import org.tblab.support.Internal;

/**
 * One call or method, with its overloads.
 *
 * @param section a call's heading in {@code Lab}, or a method's class
 * @param summary the first sentence of its Javadoc, with code between backticks
 * @param more the rest of its prose
 */
@Internal
public record DocEntry(
    String section,
    String name,
    List<String> signatures,
    String summary,
    String more,
    String example) {
  public static final DocEntry MODEL_CELL =
      new DocEntry(
          "Models",
          "%%model",
          List.of(),
          "At the top of a cell, defines a model from its flows or equations, and shows it.",
          "",
          """
          %%model m
          compartment S = 990
          compartment I = 10
          compartment R = 0
          parameter beta = 0.3
          parameter gamma = 0.1
          parameter mu = 0.01
          let N = S + I + R
            -> S : mu*N
          S => I : beta*S*I/N as cases
          I -> R : gamma*I
          S ->   : mu*S
          I ->   : mu*I
          R ->   : mu*R""");

  /** Its description and example; in full, also its signatures and all its prose. */
  public String html(boolean full) {
    StringBuilder html = new StringBuilder();
    for (String signature : full ? signatures : List.<String>of()) {
      html.append("<div><code>" + Html.text(signature) + "</code></div>");
    }
    html.append(
        "<div>" + Html.text(prose(full)).replaceAll("`([^`]+)`", "<code>$1</code>") + "</div>");
    if (!example.isEmpty()) {
      html.append(
          "<pre style=\"margin:0.3em 0 0.6em 1.5em;background:none;white-space:pre-wrap\">");
      html.append(Html.escape(example) + "</pre>");
    }
    return html.toString();
  }

  public String text(boolean full) {
    String forms = full ? String.join("\n", signatures).indent(2) : "";
    return name + ": " + prose(full) + "\n" + forms + example.indent(4);
  }

  public String prose(boolean full) {
    return full ? (summary + " " + more).strip() : summary;
  }
}
