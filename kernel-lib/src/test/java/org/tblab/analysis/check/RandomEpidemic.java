package org.tblab.analysis.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.tblab.model.Model;

/** A random correct model that can be written in several forms, with or without one slip. */
final class RandomEpidemic {
  enum Form {
    ORDINARY,
    REPLACING_BIRTHS,
    TOTAL,
    TOTAL_WITHOUT_S,
    TOTAL_WITHOUT_R,
    CONSTANT_WITHOUT_S,
    CONSTANT_WITHOUT_R,
    SHARES,
    SHARES_AND_SIZE,
    SHARES_WITHOUT_S;

    String eliminated() {
      return name().contains("WITHOUT") ? name().substring(name().length() - 1) : "";
    }
  }

  enum Mistake {
    SIGN,
    RATE,
    FACTOR
  }

  record Move(String from, String to, List<String> factors) {}

  /** A mistake at one end of a move. */
  record Slip(Move move, String where, Mistake mistake) {
    /** A term that is written once is, with another rate, a term of another correct model. */
    boolean shows(Form form) {
      return mistake == Mistake.SIGN || !List.of(move.from, move.to).contains(form.eliminated());
    }
  }

  private final List<String> classes = new ArrayList<>(List.of("S", "I", "R"));
  private final List<Move> moves = new ArrayList<>();
  private final Map<String, Double> rates = new LinkedHashMap<>();
  private final Random random;
  private final boolean vaccinated;

  RandomEpidemic(long seed) {
    random = new Random(seed * 7919);
    rates.put("mu", 0.02);
    rates.put("d", random.nextDouble(0.05, 0.3));
    rates.put("beta", random.nextDouble(1, 3));
    boolean latent = random.nextBoolean();
    String entry = latent ? "E" : "I";
    if (latent) {
      classes.add(1, "E");
      linear("E", "I");
    }
    if (latent && random.nextBoolean()) {
      rates.put("p", random.nextDouble(0.1, 0.4));
      move("S", "E", "(1 - p)", "beta", "S", "I/N");
      move("S", "I", "p", "beta", "S", "I/N");
    } else {
      move("S", entry, "beta", "S", "I/N");
    }
    if (random.nextBoolean()) {
      classes.add("T");
      linear("I", "T");
      linear("T", "R");
    } else {
      linear("I", "R");
    }
    vaccinated = random.nextBoolean();
    if (vaccinated) {
      classes.add("V");
      rates.put("v", random.nextDouble(0.2, 0.8));
      linear("V", "S");
    }
    switch (random.nextInt(3)) {
      case 0 -> linear("R", "S");
      case 1 -> linear("R", "I");
      default -> {
        rates.put("q", random.nextDouble(0.2, 0.8));
        move("R", entry, "q", "beta", "R", "I/N");
      }
    }
  }

  private void linear(String from, String to) {
    String rate = "k" + from + to;
    rates.put(rate, random.nextDouble(0.1, 1));
    move(from, to, rate, from);
  }

  private void move(String from, String to, String... factors) {
    moves.add(new Move(from, to, List.of(factors)));
  }

  /** Every slip in the equations that a form writes. */
  List<Slip> slips(Form form) {
    List<Slip> slips = new ArrayList<>();
    for (Move move : moves) {
      for (String where : List.of(move.from, move.to)) {
        for (Mistake mistake : Mistake.values()) {
          if (!where.equals(form.eliminated())) {
            slips.add(new Slip(move, where, mistake));
          }
        }
      }
    }
    return slips;
  }

  /** The slip may be null. */
  Model written(Form form, Slip slip) {
    boolean shares = form.name().startsWith("SHARES");
    boolean constant = form.name().startsWith("CONSTANT");
    boolean counted = form.name().startsWith("TOTAL");
    boolean sized = shares && form != Form.SHARES;
    boolean replacing = constant || form == Form.REPLACING_BIRTHS;
    String births = replacing ? "(mu*N + d*I)" : sized ? "A/N" : shares ? "mu" : "A";
    List<String> kept = classes.stream().filter(c -> !c.equals(form.eliminated())).toList();
    List<String> lines = new ArrayList<>();
    for (String name : kept) {
      double start = name.equals("S") ? 1000 - 10 * (classes.size() - 1) : 10;
      lines.add("compartment " + name + " = " + (shares ? start / 1000 : start));
      String change = name.equals("S") ? (vaccinated ? "(1 - v)*" : "") + births : "";
      change += name.equals("V") ? "v*" + births : "";
      change += transfers(name, slip) + (name.equals("I") ? " - d*I" : "");
      change += " - " + (sized ? "A/N" : "mu") + "*" + name + (shares ? " + d*I*" + name : "");
      lines.add(
          name + "' = " + (shares ? change.replace("I/N", "I") : change).replaceAll("^ \\+", ""));
    }
    if (counted || sized) {
      lines.add("compartment N = 1000\nN' = A - mu*N - d*I" + (sized ? "*N" : ""));
    } else if (constant) {
      lines.add("parameter N = 1000");
    } else if (!shares) {
      lines.add("let N = " + String.join(" + ", classes));
    }
    if (kept.size() < classes.size()) {
      lines.add(
          "let "
              + form.eliminated()
              + " = "
              + (shares ? "1 - " : "N - ")
              + String.join(" - ", kept));
    }
    // Only names in use are declared, so that no slip is caught by an unused parameter alone.
    String text = String.join("\n", lines);
    Map<String, Double> all = new LinkedHashMap<>(rates);
    all.put("A", 20.0);
    all.put("other", 0.45);
    return Model.parse(
        all.entrySet().stream()
                .filter(rate -> text.matches("(?s).*\\b" + rate.getKey() + "\\b.*"))
                .map(rate -> "parameter " + rate.getKey() + " = " + rate.getValue() + "\n")
                .collect(Collectors.joining())
            + text);
  }

  private String transfers(String name, Slip slip) {
    StringBuilder text = new StringBuilder();
    for (Move move : moves) {
      if (move.from.equals(name) || move.to.equals(name)) {
        boolean gain = move.to.equals(name);
        List<String> factors = new ArrayList<>(move.factors);
        if (slip != null && slip.move.equals(move) && slip.where.equals(name)) {
          switch (slip.mistake) {
            case SIGN -> gain = !gain;
            case RATE -> factors.set(Math.max(0, factors.indexOf("beta")), "other");
            case FACTOR -> factors.remove(0);
          }
        }
        text.append(gain ? " + " : " - ").append(String.join("*", factors));
      }
    }
    return text.toString();
  }
}
