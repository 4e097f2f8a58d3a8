package org.tblab.system;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.model.Flow;
import org.tblab.model.Structure;
import org.tblab.numerics.StrongComponents;

/**
 * Finds the groups of compartments that multiply by themselves, such as the stages of one strain.
 * Such a group can grow back from any trace, so no error in it is too small to matter.
 */
final class Lineages {
  private final Structure structure;
  private final Set<String> seeds;
  private final Map<String, BitSet> lets = new HashMap<>();

  private Lineages(Structure structure, Set<String> seeds) {
    this.structure = structure;
    this.seeds = seeds;
    structure.lets().forEach((name, expr) -> lets.put(name, drivers(expr)));
  }

  /** The compartments of each group, by index. */
  static int[][] of(Structure structure) {
    int size = structure.compartments().size();
    BitSet[] reach = Stream.generate(BitSet::new).limit(size).toArray(BitSet[]::new);
    Lineages infection = new Lineages(structure, Set.copyOf(structure.infected()));
    Lineages any = new Lineages(structure, Set.copyOf(structure.compartments()));
    for (Flow flow : structure.flows()) {
      if (flow.to() != null) {
        int target = structure.index(flow.to());
        if (infection.seeds.contains(flow.to())) {
          reach[target].or(infection.drivers(flow.rate()));
        } else if (any.drivers(flow.rate()).get(target)) {
          reach[target].set(target);
        }
      }
    }
    return StrongComponents.of(size, (i, j) -> reach[i].get(j)).stream()
        .filter(group -> group.length > 1 || reach[group[0]].get(group[0]))
        .toArray(int[][]::new);
  }

  /** The compartments, among {@link #seeds}, that a rate grows with. */
  private BitSet drivers(Expr expr) {
    return expr.accept(
        new Expr.Visitor<BitSet>() {
          @Override
          public BitSet visit(Expr.Num num) {
            return new BitSet();
          }

          @Override
          public BitSet visit(Expr.Sym sym) {
            return ofName(sym);
          }

          @Override
          public BitSet visit(Expr.Neg neg) {
            return drivers(neg.operand());
          }

          @Override
          public BitSet visit(Expr.Inv inv) {
            return new BitSet();
          }

          @Override
          public BitSet visit(Expr.Sum sum) {
            return ofSum(sum);
          }

          @Override
          public BitSet visit(Expr.Product product) {
            return ofAll(product.factors());
          }

          @Override
          public BitSet visit(Expr.Call call) {
            return ofAll(call.op() == Op.POW ? call.arguments().subList(0, 1) : call.arguments());
          }

          @Override
          public BitSet visit(Expr.Piecewise piecewise) {
            return piecewise.form().isCondition() ? new BitSet() : ofAll(piecewise.arguments());
          }
        });
  }

  private BitSet ofName(Expr.Sym sym) {
    BitSet found = new BitSet();
    if (seeds.contains(sym.name())) {
      found.set(structure.index(sym.name()));
    }
    return lets.getOrDefault(sym.name(), found);
  }

  /** A sum that holds other compartments too, such as the population, drives nothing. */
  private BitSet ofSum(Expr.Sum sum) {
    BitSet found = new BitSet();
    for (Expr term : sum.terms()) {
      BitSet part = drivers(term);
      if (part.isEmpty() && dependsOnState(term)) {
        return part;
      }
      found.or(part);
    }
    return found;
  }

  private BitSet ofAll(List<Expr> parts) {
    BitSet found = new BitSet();
    parts.forEach(part -> found.or(drivers(part)));
    return found;
  }

  private boolean dependsOnState(Expr expr) {
    return expr.names().stream()
        .anyMatch(name -> !name.equals(Expr.TIME) && structure.varies(name));
  }
}
