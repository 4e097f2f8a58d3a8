package org.tblab.figure;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.plot.PlotExtras;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.fitting.Posterior;
import org.tblab.fitting.Prior;
import org.tblab.simulation.outcome.Quantiles;
import org.tblab.simulation.outcome.Quantity;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;
import tech.tablesaw.api.Table;

/** A posterior's figures. Users reach them through {@code Lab}. */
@Internal
public final class PosteriorPlots {
  /** So many points of a cloud or a trace still show as points. */
  private static final int MOST_POINTS = 1000;

  private static final int MOST_PAIRS = 10;
  private static final int STRONGEST_PAIRS = 6;
  private static final int BINS = 30;
  private static final int PRIOR_POINTS = 201;

  /** The axis takes in the prior's 95% range, up to so many widths of the posterior each way. */
  private static final double MOST_MARGIN = 1.5;

  private record Pair(int across, int up, double correlation) {}

  private PosteriorPlots() {}

  public static Figure predictions(Posterior posterior) {
    Table curve;
    Table observations;
    List<String> notices;
    // Both tables give the same notices.
    try (var diverted = Feedback.divert()) {
      curve = posterior.curve();
      observations = posterior.newObservations();
      notices = diverted.notices();
    }
    notices.forEach(Feedback::notice);
    List<Plot> charts = new ArrayList<>();
    for (String series : ColumnRoles.of(curve, List.of(), null).outputs()) {
      charts.add(Figures.plot(curve, series).title("The model, with its 95% band"));
      charts.add(Figures.plot(observations, series).title("95% of new observations"));
      double[] reach =
          Stream.of(" lower", " upper")
              .flatMapToDouble(
                  end -> Arrays.stream(observations.doubleColumn(series + end).asDoubleArray()))
              .filter(Double::isFinite)
              .toArray();
      // Both bands are drawn on one scale.
      charts.get(charts.size() - 2).extras().reach = reach;
    }
    return new Panels(charts, 2);
  }

  public static Figure priors(Posterior posterior, String... given) {
    List<String> names = names(posterior, given);
    List<double[]> columns = posterior.columns(names);
    List<Plot> charts = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      charts.add(density(names.get(j), columns.get(j), posterior.prior(names.get(j))));
    }
    return Figures.panels(charts);
  }

  private static Plot density(String name, double[] draws, Optional<Prior> prior) {
    double[] sorted = Arrays.stream(draws).sorted().toArray();
    double from = Quantiles.of(sorted, 0.001);
    double to = Quantiles.of(sorted, 0.999);
    if (!(from < to)) {
      throw new IllegalArgumentException(
          "`" + name + "` is the same in every draw, so it has no density to draw.");
    }
    double width = (to - from) / BINS;
    double[] x = new double[2 * BINS + 2];
    double[] y = new double[x.length];
    Arrays.setAll(x, i -> from + Math.floorDiv(i, 2) * width);
    for (double draw : draws) {
      if (draw >= from && draw < to) {
        int bin = Math.min(BINS - 1, (int) ((draw - from) / width));
        y[2 * bin + 1] += 1 / (width * draws.length);
        y[2 * bin + 2] = y[2 * bin + 1];
      }
    }
    Plot plot = empty(label(name), "Density");
    XYSeries histogram = plot.add("Posterior", x, y, Theme.compartment(0));
    histogram.setLineStyle(Theme.stroke(1.4f));
    plot.extras().intervals.put(histogram, new PlotExtras.Interval(new double[y.length], y));
    plot.extras().description = "Posterior of " + name + ": " + range(sorted) + ".";
    prior.ifPresent(one -> addPrior(plot, one, from, to, StatUtils.max(y)));
    return plot;
  }

  private static void addPrior(Plot plot, Prior prior, double from, double to, double highest) {
    double margin = MOST_MARGIN * (to - from);
    double[] x =
        Times.linspace(
            Math.max(from - margin, Math.min(from, prior.quantile(0.025))),
            Math.min(to + margin, Math.max(to, prior.quantile(0.975))),
            PRIOR_POINTS);
    // A density without bound, as a gamma's may be at 0, would flatten all else.
    double[] y =
        Arrays.stream(x).map(prior::densityAt).map(d -> d > 3 * highest ? Double.NaN : d).toArray();
    plot.add("Prior", x, y, Theme.INK).setLineStyle(Theme.dashed(1));
    plot.extras().description += " The prior is " + prior + ".";
  }

  /** Every pair if there are few, and otherwise those with the strongest rank correlations. */
  public static Figure pairs(Posterior posterior, String... given) {
    List<String> names = names(posterior, given);
    if (names.size() < 2) {
      throw new IllegalArgumentException(
          "Pairs need two names or more, as in pairsPlot(posterior, \"beta\", \"R0\"). For one, use priorPlot.");
    }
    List<double[]> columns =
        posterior.columns(names).stream().map(PosteriorPlots::thinned).toList();
    List<Pair> pairs = new ArrayList<>();
    for (int up = 1; up < names.size(); up++) {
      for (int across = 0; across < up; across++) {
        Interrupts.check();
        double correlation =
            new SpearmansCorrelation().correlation(columns.get(across), columns.get(up));
        pairs.add(new Pair(across, up, Double.isNaN(correlation) ? 0 : correlation));
      }
    }
    boolean many = pairs.size() > MOST_PAIRS;
    if (many) {
      pairs.sort(Comparator.comparingDouble(pair -> -Math.abs(pair.correlation)));
    }
    List<Plot> charts = new ArrayList<>();
    for (Pair pair : many ? pairs.subList(0, STRONGEST_PAIRS) : pairs) {
      Plot plot = empty(label(names.get(pair.across)), label(names.get(pair.up)));
      Color colour = Theme.translucent(Theme.compartment(0), 0.4);
      plot.addPoints("Draws", columns.get(pair.across), columns.get(pair.up), colour);
      plot.getStyler().setMarkerSize(3);
      plot.extras().padded = true;
      plot.extras().description =
          String.format(
              Locale.ROOT,
              "Draws of %s against %s, with a rank correlation of %.2f.",
              names.get(pair.up),
              names.get(pair.across),
              pair.correlation);
      charts.add(plot);
    }
    return Figures.panels(charts)
        .title(
            many
                ? "The " + STRONGEST_PAIRS + " most correlated of " + pairs.size() + " pairs"
                : "");
  }

  public static Figure traces(Posterior posterior, String... given) {
    List<String> names = names(posterior, given);
    List<double[]> columns = posterior.columns(names);
    List<Plot> charts = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      double[] draws = columns.get(j);
      int length = draws.length / posterior.chains();
      double[] x = thinned(IntStream.rangeClosed(1, length).asDoubleStream().toArray());
      Plot plot = empty("Draw", label(names.get(j)));
      for (int chain = 0; chain < posterior.chains(); chain++) {
        double[] y = thinned(Arrays.copyOfRange(draws, chain * length, (chain + 1) * length));
        plot.add("Chain " + (chain + 1), x, y, Theme.translucent(Theme.compartment(chain), 0.65))
            .setLineStyle(Theme.stroke(0.7f));
      }
      plot.extras().description =
          "Chains of %s: %s."
              .formatted(names.get(j), range(Arrays.stream(draws).sorted().toArray()));
      charts.add(plot);
    }
    return Figures.panels(charts);
  }

  private static List<String> names(Posterior posterior, String[] given) {
    posterior.noticeIfUnreliable();
    return given.length == 0 ? posterior.unknowns() : List.of(given);
  }

  private static String label(String text) {
    return Captions.name(Quantity.of(text).name());
  }

  private static Plot empty(String across, String up) {
    return new Plot(Table.create(), List.of()).xLabel(across).yLabel(up);
  }

  private static String range(double[] sorted) {
    return "95%% of the draws lie from %s to %s"
        .formatted(
            Numbers.rounded(Quantiles.of(sorted, 0.025), 3),
            Numbers.rounded(Quantiles.of(sorted, 0.975), 3));
  }

  private static double[] thinned(double[] all) {
    double[] some = new double[Math.min(MOST_POINTS, all.length)];
    Arrays.setAll(some, i -> all[(int) ((long) i * all.length / some.length)]);
    return some;
  }
}
