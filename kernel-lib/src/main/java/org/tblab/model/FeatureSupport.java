package org.tblab.model;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.tblab.support.Internal;

/**
 * The features that one solver or analysis handles. To handle one is to compute with it, or to say
 * in a notice that it was left out. Each is listed by name, so that a new one is refused by
 * default.
 */
@Internal
public final class FeatureSupport {
  private final String method;
  private final Set<Feature> handled = EnumSet.noneOf(Feature.class);

  /** The method is named as the subject of a sentence, such as "The ODE solver". */
  public FeatureSupport(String method, Feature... handled) {
    this.method = method;
    Collections.addAll(this.handled, handled);
  }

  public boolean covers(Structure structure) {
    return handled.containsAll(structure.features());
  }

  /** Throws {@link UnsupportedFeatureException}, naming each feature that is not handled. */
  public void require(Structure structure) {
    if (!covers(structure)) {
      String others =
          structure.features().stream()
              .filter(feature -> !handled.contains(feature))
              .map(Feature::words)
              .collect(Collectors.joining(" or "));
      throw new UnsupportedFeatureException(method + " cannot take a model with " + others + ".");
    }
  }
}
