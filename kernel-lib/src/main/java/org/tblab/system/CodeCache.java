package org.tblab.system;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Tape;
import org.tblab.model.Structure;

/**
 * Keeps the code that was compiled most recently. Code that is used again has been through the JIT.
 */
final class CodeCache {
  /**
   * Room for the scenarios of one notebook. Older entries go, so that their classes can be
   * unloaded.
   */
  private static final int ENTRIES = 32;

  private static final Cache<String, CompiledModel> MODELS = cache();
  private static final Cache<Tape, CompiledTape> TAPES = cache();

  private CodeCache() {}

  static CompiledModel model(Structure structure) {
    return MODELS
        .asMap()
        .computeIfAbsent(structure.signature(), key -> new CompiledModel(structure));
  }

  static CompiledTape code(Tape tape) {
    return TAPES.asMap().computeIfAbsent(tape, CompiledTape::of);
  }

  /** With one segment, since Guava divides the size among segments and evicts within each. */
  private static <K, V> Cache<K, V> cache() {
    return CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(ENTRIES).build();
  }
}
