package org.tblab.model;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.tblab.support.Internal;
import org.tblab.support.LabException;

/** A call needs values that the model's text left out. */
@Internal
public final class MissingValuesException extends LabException {
  private static final long serialVersionUID = 1;

  MissingValuesException(Structure structure, List<String> names) {
    super(
        "This needs values that the model lacks. %s Give each as in `m.with(\"%s\", …)`, or paste them all into `m.plus(…)`."
            .formatted(list(structure, names), structure.shortened(names).get(0)));
  }

  /** As "Parameters: `beta`. Initial values: `S`, `I`." */
  static String list(Structure structure, List<String> names) {
    return (part("Parameters", structure, structure.parameters(), names)
            + part("Initial values", structure, structure.compartments(), names))
        .strip();
  }

  private static String part(
      String heading, Structure structure, List<String> kind, List<String> names) {
    List<String> lacking =
        structure.shortened(names.stream().filter(Set.copyOf(kind)::contains).toList());
    return lacking.isEmpty()
        ? ""
        : lacking.stream().collect(Collectors.joining("`, `", heading + ": `", "`. "));
  }
}
