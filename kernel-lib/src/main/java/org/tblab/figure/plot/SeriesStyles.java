package org.tblab.figure.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.style.ColourRamp;
import org.tblab.figure.style.CompartmentColours;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.RowGroups;
import org.tblab.figure.table.TableColumns;
import tech.tablesaw.columns.Column;

/**
 * Colours and dashes for outputs and runs. Colour tells outputs apart, and then dashes or shades
 * tell runs apart. With a single output, colour is free for the runs; with a single run, dashes are
 * free for the outputs, so that they differ in grey too.
 */
final class SeriesStyles {
  /** With more runs than this along a ramp of colours, the legend names only a few. */
  static final int MOST_KEYS = 12;

  /** How far along the ramp runs go. Its yellow end is too pale for a line. */
  private static final double RAMP_END = 0.7;

  private static final float[] WEIGHTS = {3, 1.9f, 1};

  record Style(String label, Color colour, BasicStroke stroke, boolean inLegend) {}

  private final ColumnRoles roles;
  private final List<String> runs;
  private final List<Integer> keyed;
  private final List<Integer> positions;

  /** In a small grid of two axes, the number of values of the second, which dashes then show. */
  private final int dashCycle;

  SeriesStyles(ColumnRoles roles, List<int[]> rows, List<String> runs) {
    this.roles = roles;
    this.runs = runs;
    dashCycle = dashCycle(roles, rows);
    List<Integer> all = IntStream.range(0, runs.size()).boxed().toList();
    keyed = isOrdered() && all.size() > MOST_KEYS ? RowGroups.spread(all, 6) : all;
    positions = CompartmentColours.of(roles.table(), roles.outputs());
  }

  private static int dashCycle(ColumnRoles roles, List<int[]> runs) {
    if (roles.groups().size() != 2 || runs.size() > MOST_KEYS || roles.stable() != null) {
      return 1;
    }
    Column<?> first = roles.table().column(roles.groups().get(0));
    int cycle =
        (int)
            runs.stream()
                .takeWhile(run -> first.getString(run[0]).equals(first.getString(runs.get(0)[0])))
                .count();
    return cycle <= Theme.dashPatterns() && cycle < runs.size() && runs.size() % cycle == 0
        ? cycle
        : 1;
  }

  /** Whether the runs differ in numbers alone, so that a ramp of colours suits them. */
  private boolean isOrdered() {
    return roles.groups().stream().allMatch(c -> TableColumns.isNumeric(roles.table(), c));
  }

  /** Whether the outputs are one quantity in many strata, which a ramp of colours puts in order. */
  private boolean areStrata() {
    return roles.outputs().size() > 1
        && roles.outputs().stream().map(c -> c.replaceAll("\\[[^]]*]", "[]")).distinct().count()
            == 1;
  }

  Style of(int output, int run) {
    String column = roles.outputs().get(output);
    String label = Captions.legend(roles.table(), column);
    int position = positions.get(output);
    Color own =
        areStrata()
            ? ColourRamp.SEQUENTIAL.at(RAMP_END * output / (roles.outputs().size() - 1))
            : Theme.compartment(position);
    if (roles.groups().isEmpty()) {
      return new Style(
          label,
          own,
          roles.stable() == null ? Theme.dashed(output) : weighted(Theme.dashed(0), output),
          true);
    }
    if (roles.outputs().size() == 1) {
      return new Style(
          runs.get(run),
          runs.size() == 1 ? own : runColour(run),
          runStroke(run),
          keyed.contains(run));
    }
    return isDashed()
        ? new Style(label, own, weighted(runStroke(run), output), run == 0)
        : new Style(label, shade(own, run), runStroke(run), run == runs.size() * 2 / 3);
  }

  /**
   * Where dashes show runs or stability, the weight of the line tells a few outputs apart in grey.
   */
  private BasicStroke weighted(BasicStroke stroke, int output) {
    int count = roles.outputs().size();
    return count == 1 || count > WEIGHTS.length
        ? stroke
        : Theme.stroke(
            WEIGHTS[output * (WEIGHTS.length - 1) / (count - 1)],
            Objects.requireNonNullElse(stroke.getDashArray(), new float[0]));
  }

  /** The keys to the runs, where the series' own keys name the outputs. */
  List<Legend.Key> runKeys() {
    if (roles.groups().isEmpty() || roles.outputs().size() == 1) {
      return List.of();
    }
    return keyed.stream()
        .map(
            run ->
                Legend.Key.line(
                    runs.get(run), isDashed() ? Theme.INK : shade(Theme.GREY, run), runStroke(run)))
        .toList();
  }

  private boolean isDashed() {
    return runs.size() <= Theme.dashPatterns()
        && roles.stable() == null
        && roles.replicate() == null;
  }

  private BasicStroke runStroke(int run) {
    if (dashCycle > 1 && roles.outputs().size() == 1) {
      return Theme.dashed(run % dashCycle);
    }
    if (isDashed() || (!isOrdered() && roles.replicate() == null && roles.stable() == null)) {
      return Theme.dashed(run);
    }
    return Theme.stroke(runs.size() > MOST_KEYS ? 1.2f : Theme.LINE);
  }

  private Color runColour(int run) {
    int index = run / dashCycle;
    int last = runs.size() / dashCycle - 1;
    return isOrdered() ? ColourRamp.SEQUENTIAL.at(RAMP_END * index / last) : Theme.scenario(index);
  }

  private Color shade(Color colour, int run) {
    double depth = (double) run / Math.max(1, runs.size() - 1) - 2.0 / 3;
    return Theme.mix(colour, depth < 0 ? Color.WHITE : Color.BLACK, Math.abs(depth));
  }
}
