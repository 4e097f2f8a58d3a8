package org.tblab.analysis.stability;

import org.tblab.analysis.symbolic.Fraction;

/** What the theorems of one model share. */
record Premises(
    SymbolicSystem system,
    ProofNotation notation,
    ThresholdSymbol r0,
    InvariantRegion region,
    LocalStability.Letters letters) {

  /** With one strain's number in place of R0. */
  Premises with(ThresholdSymbol strain) {
    return new Premises(system, notation, strain, region, letters);
  }

  static Premises of(SymbolicSystem system) {
    ProofNotation notation =
        new ProofNotation(
            system,
            system.derivation.naming(
                system.r0.isPresent() ? system.derivation.r0() : Fraction.ONE));
    return new Premises(
        system,
        notation,
        new ThresholdSymbol(system),
        new InvariantRegion(system, notation),
        new LocalStability.Letters(
            notation.letter("lambda", "z", "x", "s"),
            notation.letter("a", "b", "A", "p"),
            notation.letter("P", "G", "H")));
  }
}
