package org.tblab.figure.diagram;

import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.tblab.figure.diagram.DiagramGraph.Arrow;
import org.tblab.support.Interrupts;

/**
 * Puts a connected graph's compartments on a grid, as a paper would: the course of the disease from
 * left to right, with short, straight arrows that seldom cross. It anneals from a fixed seed.
 */
final class NodePlacement {
  // What each fault costs, where an arrow costs 1 for each cell of its length: two arrows that
  // cross, a box in an arrow's way, a slanted arrow, one that points left, and each further row.
  private static final double CROSSING = 3;
  private static final double DETOUR = 2.6;
  private static final double SLANT = 0.35;
  private static final double BACKWARD = 1.1;
  private static final double ROW = 0.55;
  private static final int RESTARTS = 6;
  static final int MOST_COLUMNS = 6;

  final int[] column;
  final int[] row;

  private final Link[] links;
  private final int columns;
  private final int rows;

  /** Whether there are so few columns that the disease must run down the page. */
  private final boolean upright;

  /**
   * @param onward how much it matters that the link points right
   */
  private record Link(int from, int to, double onward) {}

  NodePlacement(DiagramGraph graph, int mostColumns) {
    int count = graph.nodes().size();
    columns = Math.min(Math.min(count, mostColumns), count > 16 ? MOST_COLUMNS : MOST_COLUMNS - 1);
    upright = columns < Math.min(count, 3);
    rows = Math.min(count, (count + columns - 1) / columns + 2);
    column = new int[count];
    row = new int[count];
    List<Arrow> arrows = graph.arrows().stream().filter(a -> !a.isStub()).toList();
    int[] depth = depths(arrows, count);
    List<Link> pairs = new ArrayList<>();
    for (Arrow a : arrows) {
      boolean onward = depth[a.to()] > depth[a.from()];
      boolean returned = arrows.stream().anyMatch(b -> b.from() == a.to() && b.to() == a.from());
      if (!returned || onward || (depth[a.to()] == depth[a.from()] && a.from() < a.to())) {
        pairs.add(
            new Link(a.from(), a.to(), onward && a.infection() ? 4 : onward && !returned ? 1 : 0));
      }
    }
    links = pairs.toArray(Link[]::new);
    search();
  }

  /** Steps from the source of the first infection, or failing that from the first compartment. */
  private static int[] depths(List<Arrow> arrows, int count) {
    int[] depth = new int[count];
    Arrays.fill(depth, count);
    depth[arrows.stream().filter(Arrow::infection).mapToInt(Arrow::from).findFirst().orElse(0)] = 0;
    for (int round = 0; round < count * count; round++) {
      arrows.forEach(a -> depth[a.to()] = Math.min(depth[a.to()], depth[a.from()] + 1));
      if (round % count == count - 1) {
        IntStream.range(0, count)
            .filter(i -> depth[i] == count)
            .findFirst()
            .ifPresent(i -> depth[i] = 0);
      }
    }
    return depth;
  }

  private void search() {
    int count = column.length;
    int[] best = new int[count];
    Arrays.setAll(
        best,
        i ->
            i / columns % 2 == 0
                ? i
                : i + columns - 1 - 2 * (i % columns)); // Rows run left and right in turn.
    double least = cost(best);
    int steps =
        Math.min(70 * count * count, 15_000_000 / (1 + links.length * (links.length + count)));
    Random random = new Random(1);
    for (int restart = 0; restart < RESTARTS && count > 1; restart++) {
      int[] cells = best.clone();
      double cost = least;
      double temperature =
          restart < RESTARTS - 2 ? 2 : 0.5; // The last restarts search only nearby.
      for (int step = 0; step < steps; step++) {
        Interrupts.check();
        int[] tried = moved(cells, random);
        double triedCost = cost(tried);
        if (triedCost - cost
            < -temperature * (1.02 - (double) step / steps) * StrictMath.log(random.nextDouble())) {
          cells = tried;
          cost = triedCost;
        }
        if (cost < least - 1e-9) {
          best = cells;
          least = cost;
        }
      }
    }
    cost(best);
    closeUp(column);
    closeUp(row);
  }

  /** Moves one compartment, swapping it with any in its way; now and then, shifts many at once. */
  private int[] moved(int[] cells, Random random) {
    int[] next = cells.clone();
    int node = random.nextInt(cells.length);
    if (random.nextInt(12) == 0) {
      int down = random.nextInt(3) - 1;
      int right = random.nextInt(3) - 1;
      Arrays.setAll(
          next,
          i ->
              Math.floorMod(cells[i] / columns + down, rows) * columns
                  + Math.floorMod(cells[i] + right, columns));
      return next;
    }
    int target = random.nextInt(columns * rows);
    for (int i = 0; i < cells.length; i++) {
      next[i] = i == node ? target : cells[i] == target ? cells[node] : cells[i];
    }
    return next;
  }

  /** Sets {@link #column} and {@link #row} from the cells, and returns the cost of that layout. */
  private double cost(int[] cells) {
    int top = rows;
    int bottom = 0;
    for (int i = 0; i < cells.length; i++) {
      column[i] = cells[i] % columns;
      row[i] = cells[i] / columns;
      top = Math.min(top, row[i]);
      bottom = Math.max(bottom, row[i]);
    }
    double cost = ROW * (bottom - top) + 0.05 * (row[0] - top);
    for (int i = 0; i < links.length; i++) {
      cost += cost(links[i]);
      for (int j = 0; j < i; j++) {
        cost += cross(links[i], links[j]) ? CROSSING : 0;
      }
    }
    return cost;
  }

  private double cost(Link link) {
    int across = column[link.to] - column[link.from];
    int down = row[link.to] - row[link.from];
    double cost = Math.sqrt(across * across + down * down) + (across != 0 && down != 0 ? SLANT : 0);
    int along = upright ? down : across;
    int aside = upright ? across : down;
    cost += link.onward * (along < 0 ? BACKWARD : along == 0 ? 0.25 : aside != 0 ? 0.1 : 0);
    for (int i = 0; i < column.length && Math.abs(across) + Math.abs(down) > 1; i++) {
      if (i != link.from
          && i != link.to
          && Line2D.ptSegDistSq(
                  column[link.from],
                  row[link.from],
                  column[link.to],
                  row[link.to],
                  column[i],
                  row[i])
              < 0.12) {
        cost += DETOUR;
      }
    }
    return cost;
  }

  private boolean cross(Link a, Link b) {
    return side(a, b.from) * side(a, b.to) < 0 && side(b, a.from) * side(b, a.to) < 0;
  }

  private int side(Link link, int node) {
    return (column[link.to] - column[link.from]) * (row[node] - row[link.from])
        - (row[link.to] - row[link.from]) * (column[node] - column[link.from]);
  }

  /** Removes empty rows or columns. */
  private static void closeUp(int[] places) {
    int[] used = Arrays.stream(places).distinct().sorted().toArray();
    Arrays.setAll(places, i -> Arrays.binarySearch(used, places[i]));
  }
}
