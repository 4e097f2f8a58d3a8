package org.tblab.figure.phase;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Arc2D;
import java.awt.geom.Ellipse2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tblab.analysis.Analysis;
import org.tblab.analysis.network.NoInfectionException;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.style.CompartmentColours;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.TableColumns;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Model;
import org.tblab.model.UnsupportedFeatureException;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import org.tblab.support.Spelling;
import org.tblab.system.CompiledModel;
import tech.tablesaw.api.Table;

/**
 * Fills a plot with a model's paths in the plane of two compartments, and says what they leave out.
 */
@Internal
public final class PhasePlane {
  /** Where rates change with time, only the model's own run is drawn, and a notice says so. */
  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "The phase plane",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.TRIGGERS);

  /** The further starts, as shares of the range of the model's own run and its equilibria. */
  private static final double[][] STARTS = {
    {0.75, 0.02}, {0.9, 0.55}, {0.45, 1}, {0.12, 0.6}, {0.5, 0.02}, {0.75, 1}, {0.05, 0.1}
  };

  /** The paths of a projection cross, so it takes only the first few of them. */
  private static final int PROJECTED_STARTS = 4;

  /** A run with no set end lasts this many of the model's slowest time constants. */
  private static final double TIME_CONSTANTS = 60;

  /** It stops if it passes this multiple of the largest population, at the start or at rest. */
  private static final double GROWTH = 10;

  /** What reaches this many times as far as the model's own path makes that hard to see. */
  private static final double DWARFS = 2.5;

  /** A start is moved no nearer than this share of its first distance. */
  private static final double LEAST_AWAY = 0.1;

  private static final Color PALE = new Color(0x999999);

  /** An equilibrium, and its stability in words. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Steady(double[] state, String kind) {}

  private final Plot plot;
  private final Model model;
  private final List<String> axes;
  private final double @Nullable [] times;
  private final Plane plane;
  private final List<Steady> equilibria = new ArrayList<>();
  private final List<Orbit> orbits = new ArrayList<>();
  private final List<String> words = new ArrayList<>();

  /** The rates at which things happen in the model, per unit of time. */
  private final Extent paces = new Extent(true);

  public PhasePlane(Plot plot, Model model, String x, String y, double @Nullable [] times) {
    FEATURES.require(model.structure());
    this.plot = plot;
    this.model = model;
    this.times = times == null ? null : Times.checked(times);
    axes = List.of(compartment(x), compartment(y));
    if (axes.get(0).equals(axes.get(1)) || (times != null && times.length < 2)) {
      throw new IllegalArgumentException(
          "A phase plane needs two different compartments, and a first and a last time if any.");
    }
    plane =
        new Plane(
            model, model.structure().index(axes.get(0)), model.structure().index(axes.get(1)));
  }

  private String compartment(String name) {
    return model.compartments().stream()
        .filter(c -> Names.key(c).equals(Names.key(name)))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "`"
                        + name
                        + "` is not a compartment"
                        + Spelling.advice(name, model.compartments())
                        + " For other quantities, write plot(run, y).against(x)."));
  }

  public void draw() {
    boolean autonomous =
        !model.structure().dependsOnTime() && model.structure().changes().isEmpty();
    if (autonomous) {
      findEquilibria();
    }
    addPaces();
    Orbit own = follow(model);
    orbits.add(own);
    own.remarks().forEach(Feedback::notice);
    if (autonomous) {
      leaveOutDistant(own);
      boolean planar = plane.isPlanar();
      followOthers(plane.isLine() ? 0 : planar ? STARTS.length : PROJECTED_STARTS);
      if (plane.isLine()) {
        note(
            "One dimension: a total is fixed",
            "A fixed total keeps the model on one line of this plane, so there are no nullclines.");
      } else if (planar) {
        drawNullclines();
      } else {
        note(
            "A projection: paths may cross",
            "This is a projection: how %s and %s change depends on other compartments too. So paths may cross, and there are no nullclines."
                .formatted(axes.get(0), axes.get(1)));
      }
    } else {
      String end =
          times == null
              ? NumberText.rough(own.times()[own.last()], 0)
              : Numbers.brief(times[times.length - 1]);
      String span = "from t = " + Numbers.brief(own.times()[0]) + " to " + end;
      plot.getStyler().setLegendPosition(LegendPosition.OutsideS);
      note(
          "The model changes with time. Its run " + span,
          "The model changes with time, so it has no fixed equilibria or nullclines, and its path may cross itself. This is its run "
              + span
              + (times == null ? "; add times to choose another." : "."));
    }
    drawOrbits();
    drawEquilibria(autonomous);
    plot.extras().padded = true;
    plot.xLabel(caption(0)).yLabel(caption(1));
    plot.extras().description =
        "Phase plane of %s against %s. %s"
            .formatted(axes.get(1), axes.get(0), String.join(" ", words));
  }

  private String caption(int axis) {
    String name = axes.get(axis);
    Table column =
        ResultTable.builder("", "")
            .add(
                Role.COMPARTMENT,
                ResultTable.wrap(name, new double[0]),
                model.structure().description(name))
            .build();
    return Captions.values(new ColumnRoles(column, name, List.of(name), List.of(), null, null));
  }

  /** The legend has the short form, so that a saved figure says it too. */
  private void note(String brief, String full) {
    plot.extras().keys.add(new Legend.Key(brief, Theme.INK, null, null, null));
    words.add(full);
    Feedback.notice(full);
  }

  private void findEquilibria() {
    List<String> tallies = axes.stream().filter(model.structure()::isTally).toList();
    if (!tallies.isEmpty()) {
      Feedback.notice(
          "No rate depends on `"
              + tallies.get(0)
              + "`, so no equilibrium is marked: the search for them leaves such classes out.");
      return;
    }
    try {
      Table states = Analysis.equilibria(model);
      Table eigenvalues;
      try (Feedback.Diversion repeated = Feedback.divert()) {
        eigenvalues = Analysis.eigenvalues(model);
      }
      eigenvalues = eigenvalues.where(eigenvalues.booleanColumn("conserved").isFalse());
      for (int row = 0; row < states.rowCount(); row++) {
        double[] state = model.initialState();
        for (String column : states.columnNames()) {
          if (TableColumns.role(states, column) == Role.COMPARTMENT) {
            state[model.structure().index(TableColumns.symbol(states, column))] =
                states.doubleColumn(column).getDouble(row);
          }
        }
        double[] real =
            eigenvalues
                .where(eigenvalues.intColumn("equilibrium").isEqualTo(row))
                .doubleColumn("real")
                .asDoubleArray();
        Arrays.stream(real).map(Math::abs).forEach(paces::add);
        Extent parts = new Extent(false).add(real);
        equilibria.add(
            new Steady(
                state,
                parts.max() < 0
                    ? "Stable equilibrium"
                    : parts.max() == 0
                        ? "Equilibrium, stability undecided"
                        : parts.min() < 0
                            ? "Unstable equilibrium (saddle)"
                            : "Unstable equilibrium"));
      }
    } catch (NoResultException | NoInfectionException | UnsupportedFeatureException none) {
      Feedback.notice("No equilibrium is marked. " + none.getMessage());
    }
  }

  /** The rate at which each compartment drains, with a few people in every one. */
  private void addPaces() {
    double few = 1e-3 * Vectors.largest(model.initialState());
    double[] state =
        Arrays.stream(model.initialState()).map(value -> Math.max(value, few)).toArray();
    CompiledModel compiled = CompiledModel.of(model);
    double[] rates = new double[compiled.flows()];
    compiled.rates().evaluate(0, state, model.values(), rates);
    for (int flow = 0; flow < rates.length; flow++) {
      int end = compiled.source(flow) >= 0 ? compiled.source(flow) : compiled.target(flow);
      paces.add(Math.abs(rates[flow] / state[end]));
    }
    if (paces.isEmpty()) {
      paces.add(1);
    }
  }

  private Orbit follow(Model start) {
    if (times != null) {
      return Orbit.between(start, axes, times[0], times[times.length - 1]);
    }
    double largest =
        Stream.concat(Stream.of(model.initialState()), equilibria.stream().map(Steady::state))
            .mapToDouble(Vectors::sum)
            .max()
            .orElseThrow();
    double limit = GROWTH * largest;
    return Orbit.open(
        start,
        axes,
        0.01 / paces.max(),
        TIME_CONSTANTS / paces.min(),
        limit > 0 ? limit : Double.POSITIVE_INFINITY);
  }

  /** The largest value along an axis, of the paths so far and the equilibria. */
  private double reach(int axis) {
    Extent extent = new Extent(true);
    orbits.forEach(orbit -> extent.add(axis == 0 ? orbit.x() : orbit.y()));
    equilibria.forEach(e -> extent.add(e.state[axis == 0 ? plane.x : plane.y]));
    return extent.isEmpty()
        ? Math.max(1, 0.1 * Vectors.largest(model.initialState()))
        : extent.max();
  }

  /** In measles, S stays near a twentieth of its disease-free value, which would dwarf the path. */
  private void leaveOutDistant(Orbit own) {
    double right = new Extent(false).add(own.x()).max();
    double top = new Extent(false).add(own.y()).max();
    for (Steady steady : List.copyOf(equilibria)) {
      double x = steady.state[plane.x];
      double y = steady.state[plane.y];
      if (steady.kind.startsWith("Unstable")
          && right * top > 0
          && x * y == 0
          && Math.max(x / right, y / top) > 2 * DWARFS) {
        Feedback.notice(
            "An unstable equilibrium lies far beyond the axes, at " + point(x, y) + ".");
        equilibria.remove(steady);
      }
    }
  }

  /**
   * Other starts have the model's totals, or they would have other equilibria. One whose path would
   * dwarf the model's own is moved towards where that ends.
   */
  private void followOthers(int count) {
    double right = reach(0);
    double top = reach(1);
    Orbit own = orbits.get(0);
    double[] like =
        equilibria.isEmpty() ? model.initialState() : equilibria.get(equilibria.size() - 1).state;
    Model free = model.freeing(model.compartments());
    for (double[] share : Arrays.copyOf(STARTS, count)) {
      for (double away = 1; ; away /= 2) {
        double[] state =
            plane.nearest(
                away * share[0] * right + (1 - away) * own.x()[own.last()],
                away * share[1] * top + (1 - away) * own.y()[own.last()],
                like);
        double[] values = free.values();
        model
            .compartments()
            .forEach(c -> values[free.structure().slot(c)] = state[free.structure().index(c)]);
        try {
          Orbit orbit = follow(free.withValues(values));
          if (away > LEAST_AWAY
              && own.comesToRest()
              && Math.max(Vectors.largest(orbit.x()) / right, Vectors.largest(orbit.y()) / top)
                  > DWARFS) {
            continue;
          }
          orbits.add(orbit);
        } catch (NoResultException failed) {
          Feedback.notice(
              "The path from "
                  + point(state[plane.x], state[plane.y])
                  + " is left out. "
                  + failed.getMessage());
        }
        break;
      }
    }
  }

  private String point(double x, double y) {
    return "%s = %s, %s = %s"
        .formatted(
            axes.get(0), NumberText.rough(x, reach(0)), axes.get(1), NumberText.rough(y, reach(1)));
  }

  private void drawNullclines() {
    CompartmentColours colours = new CompartmentColours(model.compartments());
    for (int axis = 0; axis < 2; axis++) {
      String name = axes.get(axis);
      Nullcline line =
          new Nullcline(plane, axis == 0 ? plane.x : plane.y, 1.02 * reach(0), 1.02 * reach(1));
      if (line.x.doubleStream().anyMatch(Double::isFinite)) {
        plot.add(
                name + " nullcline",
                line.x.toDoubleArray(),
                line.y.toDoubleArray(),
                Theme.compartment(colours.of(name)))
            .setLineStyle(Theme.dashed(axis + 1))
            .setLabel(Captions.name(name) + " nullcline");
        words.add("The nullcline of " + name + " is drawn.");
      }
    }
  }

  private void drawOrbits() {
    for (int i = orbits.size() - 1; i >= 0; i--) {
      XYSeries path =
          plot.add(
              i == 0 ? "path" : "path " + (i + 1),
              orbits.get(i).x(),
              orbits.get(i).y(),
              i == 0 ? Theme.INK : PALE);
      path.setLineWidth(i == 0 ? 1.7f : 1);
      path.setLabel(i == 0 ? "From the model's start" : "From other starts").setShowInLegend(i < 2);
      plot.extras().directed.add(path);
    }
    Orbit own = orbits.get(0);
    words.add(
        0,
        "The model's path runs from "
            + point(own.x()[0], own.y()[0])
            + " to "
            + point(own.x()[own.last()], own.y()[own.last()])
            + ".");
  }

  private void drawEquilibria(boolean autonomous) {
    plot.getStyler().setMarkerSize(10);
    // The unstable go first: where two are too close to tell apart, the paths end at the stable
    // one.
    Map<String, List<Steady>> kinds =
        equilibria.stream()
            .collect(Collectors.groupingBy(Steady::kind, TreeMap::new, Collectors.toList()))
            .descendingMap();
    kinds.forEach(
        (kind, states) -> {
          plot.addPoints(
                  kind,
                  states.stream().mapToDouble(e -> e.state[plane.x]).toArray(),
                  states.stream().mapToDouble(e -> e.state[plane.y]).toArray(),
                  Theme.INK)
              .setMarker(
                  kind.startsWith("Stable")
                      ? SeriesMarkers.CIRCLE
                      : kind.startsWith("Unstable")
                          ? new Ring(kind.contains("saddle"))
                          : SeriesMarkers.DIAMOND);
          states.forEach(
              e -> words.add(kind + " at " + point(e.state[plane.x], e.state[plane.y]) + "."));
        });
    // In a closed population every state without infection is at rest, and only one is listed.
    List<Orbit> resting =
        orbits.stream()
            .filter(orbit -> autonomous && times == null && orbit.comesToRest())
            .filter(
                orbit ->
                    equilibria.stream()
                        .noneMatch(
                            e ->
                                Math.hypot(
                                        (e.state[plane.x] - orbit.x()[orbit.last()]) / reach(0),
                                        (e.state[plane.y] - orbit.y()[orbit.last()]) / reach(1))
                                    < 0.01))
            .toList();
    if (!resting.isEmpty()) {
      plot.addPoints(
              "Where a path comes to rest",
              resting.stream().mapToDouble(o -> o.x()[o.last()]).toArray(),
              resting.stream().mapToDouble(o -> o.y()[o.last()]).toArray(),
              Theme.GREY)
          .setMarker(SeriesMarkers.CROSS);
    }
  }

  /** An open circle or, for a saddle, one that is half filled. XChart's markers are all solid. */
  private static final class Ring extends Marker {
    private final boolean half;

    Ring(boolean half) {
      this.half = half;
    }

    @Override
    public void paint(Graphics2D graphics, double x, double y, int size) {
      Graphics2D g = (Graphics2D) graphics.create();
      Ellipse2D disc = new Ellipse2D.Double(x - size / 2.0, y - size / 2.0, size, size);
      g.setColor(Color.WHITE);
      g.fill(disc);
      g.setColor(graphics.getColor());
      g.setStroke(Theme.stroke(1.4f));
      g.draw(disc);
      if (half) {
        g.fill(new Arc2D.Double(disc.getBounds2D(), 90, 180, Arc2D.CHORD));
      }
      g.dispose();
    }
  }
}
