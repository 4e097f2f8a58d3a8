package org.tblab.model.sbml;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import org.tblab.expr.ModelException;
import org.tblab.model.Model;
import org.tblab.model.StatementReader;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;

/**
 * Reads SBML of Levels 2 and 3, and writes Level 3 Version 2.
 *
 * <p>What is written is complete as SBML. It also carries the model text in an annotation, since
 * SBML has no words for strata or a scale-up. That text is read only if it gives the very document
 * that it is in, so it cannot hide a change that another tool has made.
 */
@Internal
public final class Sbml {
  public static final int MAX_BYTES = 20 << 20;

  /** The namespace of our annotations. */
  static final String OURS = "urn:tblab:sbml:1";

  private static final Pattern START =
      Pattern.compile("\\uFEFF?\\s*+<(\\?xml|!--|!DOCTYPE|(\\w++:)?sbml\\b)");

  private Sbml() {}

  /** Whether the text is XML, and so not model text. */
  public static boolean takes(String text) {
    return START.matcher(text).lookingAt();
  }

  public static Model read(String text) {
    if (text.length() > MAX_BYTES) {
      throw tooLong();
    }
    Xml document = Xml.parse(text.substring(text.indexOf('<')));
    String source = document.child("model").map(model -> marks(model).text()).orElse("");
    return original(source, document)
        .orElseGet(
            () -> {
              Model model = Model.of(new SbmlReader(document).lines());
              if (!source.isEmpty()) {
                Feedback.notice(
                    "This file has changed since TB Lab wrote it, so it is read as plain SBML: strata are written out, and interventions are triggers. The marks of infection are kept, so check that they still hold.");
              }
              return model;
            });
  }

  private static Optional<Model> original(String source, Xml document) {
    try (Feedback.Diversion unused = Feedback.divert()) {
      return parsed(source)
          .filter(model -> Xml.parse(new SbmlWriter(model).text()).equals(document));
    }
  }

  /** It is written from its text, since code can build the same formula as another tree. */
  public static String write(Model model) {
    return new SbmlWriter(parsed(model.text()).orElse(model)).text();
  }

  /** Empty if the text is too long or has been damaged, for then the plain SBML serves. */
  private static Optional<Model> parsed(String text) {
    if (takes(text)
        || !text.contains("compartment ")
        || text.getBytes(StandardCharsets.UTF_8).length > StatementReader.MAX_BYTES) {
      return Optional.empty();
    }
    try (Feedback.Diversion unused = Feedback.divert()) {
      return Optional.of(Model.parse(text));
    } catch (ModelException damaged) {
      return Optional.empty();
    }
  }

  /** Our annotation of an element; one with no attributes or text if it has none. */
  static Xml marks(Xml element) {
    return element.child("annotation").stream()
        .flatMap(annotation -> annotation.children().stream())
        .filter(child -> child.namespace().equals(OURS))
        .findFirst()
        .orElse(Xml.of("tblab"));
  }

  /** Whether we wrote the element, or one inside it. */
  static boolean hasMarks(Xml element) {
    return element.namespace().equals(OURS) || element.children().stream().anyMatch(Sbml::hasMarks);
  }

  public static IllegalArgumentException tooLong() {
    return new IllegalArgumentException(
        "The file is over the limit, which is 1 MB for model text and 20 MB for SBML.");
  }

  static IllegalArgumentException unsupported(String what) {
    return new IllegalArgumentException("This SBML has " + what + ", which TB Lab does not read.");
  }

  static IllegalArgumentException invalid(String why) {
    return new IllegalArgumentException("This is not valid SBML: " + why + ".");
  }
}
