package dev.spn.report.layout;

import dev.spn.report.figure.Box;
import dev.spn.report.figure.Point;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Lays a small graph out on a grid with straight edges, as people draw nets, by simulated annealing
 * after Davidson and Harel. A layered layout gives each cycle a long way back, and nets are mostly
 * cycles. The seed is fixed, and a step costs a node's degree times the graph's size.
 */
final class AnnealingGridLayout {
  private static final int MAX_NODES = 70;
  private static final double WORK = 3e8;
  private static final int STEPS_PER_PAIR = 250;
  private static final double START_TEMPERATURE = 2.5;
  private static final double END_TEMPERATURE = 0.14;

  // The costs, in lengths of a cell.
  private static final double CROSSING = 5;
  private static final double THROUGH_A_NODE = 14;
  private static final double NARROW_ANGLE = 3;
  private static final double DIAGONAL = 0.35;
  private static final double SLANT = 0.9;
  private static final double SPREAD = 0.04;

  private static final double CLEARANCE = 30;

  private final List<LayoutNode> nodes;
  private final int[] sources;
  private final int[] targets;
  private final int[][] incident;
  private final double cellWidth;
  private final double cellHeight;
  private final int columns;
  private final int rows;
  private final int[] cells;
  private final double[] x;
  private final double[] y;

  /** Each node's cost as the nodes stand, or -1. */
  private final double[] costs;

  /** Prepares for a connected graph that has a layered layout, from which the annealing starts. */
  AnnealingGridLayout(LayoutGraph graph, Point cell) {
    nodes = graph.nodes;
    Set<Set<LayoutNode>> joined = new HashSet<>();
    List<LayoutEdge> links =
        graph.edges.stream().filter(edge -> joined.add(Set.of(edge.from, edge.to))).toList();
    sources = links.stream().mapToInt(edge -> nodes.indexOf(edge.from)).toArray();
    targets = links.stream().mapToInt(edge -> nodes.indexOf(edge.to)).toArray();
    incident =
        IntStream.range(0, nodes.size())
            .mapToObj(
                node ->
                    IntStream.range(0, sources.length)
                        .filter(link -> sources[link] == node || targets[link] == node)
                        .toArray())
            .toArray(int[][]::new);
    cellWidth = cell.x();
    cellHeight = cell.y();
    columns = Math.max(4, (int) Math.round(LayoutCost.PAGE_WIDTH / cellWidth));
    rows = Math.max(6, 3 * nodes.size() / columns + 1);
    cells = new int[nodes.size()];
    x = new double[cells.length];
    y = new double[cells.length];
    costs = new double[cells.length];
  }

  static boolean suits(LayoutGraph graph) {
    return graph.nodes.size() <= MAX_NODES && graph.edges.size() <= 3 * graph.nodes.size();
  }

  /** The size of a cell that leaves room for a label between the lines of the grid. */
  static Point cellFor(LayoutGraph graph) {
    double[] widths = graph.nodes.stream().mapToDouble(node -> node.label.width).sorted().toArray();
    double ofEdges = graph.edges.stream().mapToDouble(edge -> edge.label.width).max().orElse(0);
    double height = graph.nodes.stream().mapToDouble(node -> node.label.height).max().orElse(0);
    return new Point(
        Math.max(84, Math.max(widths[widths.length * 4 / 5], 0.9 * ofEdges) + 28),
        Math.max(64, height + 48));
  }

  /** The centre of each node after one run, which starts from where the nodes are now. */
  List<Point> anneal(long seed) {
    int[] owners = snap();
    Arrays.fill(costs, -1);
    SplittableRandom random = new SplittableRandom(seed);
    double stepWork =
        (4.0 * sources.length / cells.length + 1) * (sources.length + 2.0 * cells.length) * 2;
    int steps =
        (int) Math.min((double) STEPS_PER_PAIR * cells.length * cells.length, WORK / stepWork);
    double cooling = StrictMath.pow(END_TEMPERATURE / START_TEMPERATURE, 1.0 / steps);
    double temperature = START_TEMPERATURE;
    for (int step = 0; step < steps; step++) {
      temperature *= cooling;
      int node = random.nextInt(cells.length);
      // Propose a cell near the node itself, or near one of its neighbours.
      int link =
          incident[node].length == 0 || random.nextBoolean()
              ? -1
              : incident[node][random.nextInt(incident[node].length)];
      int near = cells[link < 0 ? node : sources[link] + targets[link] - node];
      int reach = random.nextInt(4) == 0 ? 2 : 1;
      int column = near % columns + random.nextInt(-reach, reach + 1);
      int row = near / columns + random.nextInt(-reach, reach + 1);
      if (column >= 0
          && column < columns
          && row >= 0
          && row < rows
          && owners[row * columns + column] != node) {
        tryMove(
            node,
            row * columns + column,
            owners,
            -temperature * StrictMath.log(random.nextDouble()));
      }
    }
    return IntStream.range(0, cells.length).mapToObj(node -> new Point(x[node], y[node])).toList();
  }

  /**
   * Gives each node the free cell nearest to its place in the layout, and returns each cell's node.
   */
  private int[] snap() {
    Box bounds = nodes.stream().map(LayoutNode::box).reduce(Box::union).orElseThrow();
    int[] owners = new int[rows * columns];
    Arrays.fill(owners, -1);
    for (int node = 0; node < cells.length; node++) {
      Point centre = nodes.get(node).centre;
      Point wanted =
          new Point(
              (centre.x() - bounds.left()) / bounds.width() * (columns - 1),
              (centre.y() - bounds.top()) / bounds.height() * (rows - 1));
      int nearest =
          IntStream.range(0, owners.length)
              .filter(cell -> owners[cell] < 0)
              .boxed()
              .min(
                  Comparator.comparingDouble(
                      cell ->
                          wanted.distance(new Point(cell % columns, Math.floorDiv(cell, columns)))))
              .orElseThrow();
      put(node, nearest, owners);
    }
    return owners;
  }

  /**
   * The Metropolis step: keeps the move if it raises the cost by at most {@code allowed}. Most
   * moves are rejected, and the sum stops as soon as that is clear.
   */
  private void tryMove(int node, int cell, int[] owners, double allowed) {
    int from = cells[node];
    int other = owners[cell];
    double left = allowed + knownCost(node) + (other < 0 ? 0 : knownCost(other));
    move(node, cell, owners);
    left -= cost(node, left);
    if (left < 0 || (other >= 0 && cost(other, left) > left)) {
      move(node, from, owners);
    } else {
      Arrays.fill(costs, -1);
    }
  }

  private double knownCost(int node) {
    if (costs[node] < 0) {
      costs[node] = cost(node, Double.POSITIVE_INFINITY);
    }
    return costs[node];
  }

  /** Moves a node to a cell, and swaps it with any node that is there. */
  private void move(int node, int cell, int[] owners) {
    int other = owners[cell];
    owners[cells[node]] = -1;
    if (other >= 0) {
      put(other, cells[node], owners);
    }
    put(node, cell, owners);
  }

  private void put(int node, int cell, int[] owners) {
    cells[node] = cell;
    owners[cell] = node;
    x[node] = cellWidth * (cell % columns);
    y[node] = cellHeight * Math.floorDiv(cell, columns);
  }

  /** All the costs that depend on where a node is, or enough of them to pass a limit. */
  private double cost(int node, double limit) {
    double cost =
        SPREAD
            * (Math.abs(y[node] / cellHeight - rows / 2.0)
                + 0.3 * Math.abs(x[node] / cellWidth - columns / 2.0));
    for (int link : incident[node]) {
      int across = cells[targets[link]] % columns - cells[sources[link]] % columns;
      int down = cells[targets[link]] / columns - cells[sources[link]] / columns;
      double length = Math.sqrt((double) across * across + (double) down * down);
      cost += length + 0.08 * length * length;
      cost += across == 0 || down == 0 ? 0 : Math.abs(across) == Math.abs(down) ? DIAGONAL : SLANT;
    }
    for (int link = 0; link < sources.length && cost <= limit; link++) {
      cost += passing(link, node);
    }
    for (int link : incident[node]) {
      for (int other = 0; other < cells.length && cost <= limit; other++) {
        cost += passing(link, other);
      }
      for (int other = 0; other < sources.length && cost <= limit; other++) {
        cost +=
            other == link
                ? 0
                : meeting(link, other)
                    * (sources[other] == node || targets[other] == node ? 0.5 : 1);
      }
    }
    return cost;
  }

  private double passing(int link, int node) {
    int from = sources[link];
    int to = targets[link];
    double along =
        (x[node] - x[from]) * (x[to] - x[from]) + (y[node] - y[from]) * (y[to] - y[from]);
    double squared = (x[to] - x[from]) * (x[to] - x[from]) + (y[to] - y[from]) * (y[to] - y[from]);
    double aside = side(from, to, node);
    return along > 0
            && along < squared
            && node != from
            && node != to
            && aside * aside < CLEARANCE * CLEARANCE * squared
        ? THROUGH_A_NODE
        : 0;
  }

  /** What two links cost by crossing, or by leaving one node side by side. */
  private double meeting(int link, int other) {
    int from = sources[link];
    int to = targets[link];
    int start = sources[other];
    int end = targets[other];
    int shared = from == start || from == end ? from : to == start || to == end ? to : -1;
    if (shared < 0) {
      return side(from, to, start) * side(from, to, end) < 0
              && side(start, end, from) * side(start, end, to) < 0
          ? CROSSING
          : 0;
    }
    int one = from + to - shared;
    int two = start + end - shared;
    double along =
        (x[one] - x[shared]) * (x[two] - x[shared]) + (y[one] - y[shared]) * (y[two] - y[shared]);
    double aside = Math.abs(side(shared, one, two));
    // A chain reads best when it runs straight on.
    return aside < 0.45 * along
        ? NARROW_ANGLE
        : incident[shared].length == 2 && aside > 0 ? 0.2 : 0;
  }

  private double side(int from, int to, int node) {
    return (x[to] - x[from]) * (y[node] - y[from]) - (y[to] - y[from]) * (x[node] - x[from]);
  }
}
