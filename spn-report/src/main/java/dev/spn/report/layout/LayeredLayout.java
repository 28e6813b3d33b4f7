package dev.spn.report.layout;

import dev.spn.report.figure.Point;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.CycleBreakingStrategy;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.options.NodeLabelPlacement;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkGraphElement;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkShape;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/** Layered (Sugiyama-style) graph drawing by ELK, with one choice of its settings. */
record LayeredLayout(boolean downward, CycleBreakingStrategy cycles, int seed) {
  /**
   * From this many nodes and edges on, network simplex takes many seconds to place the nodes, so
   * Brandes-Koepf is used.
   */
  private static final int LARGE = 160;

  /** The settings to try for a graph of this size; more for a small one, where they cost little. */
  static List<LayeredLayout> worthTrying(int size) {
    List<LayeredLayout> all = new ArrayList<>();
    for (int seed = 1; seed <= (size < 120 ? 2 : 1); seed++) {
      for (CycleBreakingStrategy cycles :
          List.of(CycleBreakingStrategy.DEPTH_FIRST, CycleBreakingStrategy.GREEDY)) {
        all.add(new LayeredLayout(true, cycles, seed));
        all.add(new LayeredLayout(false, cycles, seed));
      }
    }
    return size < LARGE ? all : all.subList(0, size < 3 * LARGE ? 2 : 1);
  }

  void apply(LayoutGraph graph) {
    // ELK registers how to copy its options on first use of this service.
    LayoutMetaDataService.getInstance();
    ElkNode root = ElkGraphUtil.createGraph();
    configure(root, graph.nodes.size() + graph.edges.size() >= LARGE);
    Map<LayoutNode, ElkNode> nodes = new LinkedHashMap<>();
    for (LayoutNode node : graph.nodes) {
      node.upright = !downward;
      ElkNode copy = ElkGraphUtil.createNode(root);
      copy.setDimensions(node.box().width(), node.box().height());
      copy.setProperty(
          LayeredOptions.NODE_LABELS_PLACEMENT,
          downward
              ? EnumSet.of(
                  NodeLabelPlacement.OUTSIDE,
                  NodeLabelPlacement.H_RIGHT,
                  NodeLabelPlacement.V_CENTER)
              : EnumSet.of(
                  NodeLabelPlacement.OUTSIDE,
                  NodeLabelPlacement.H_CENTER,
                  NodeLabelPlacement.V_BOTTOM));
      reserve(node.label, copy);
      nodes.put(node, copy);
    }
    Map<LayoutEdge, ElkEdge> edges = new LinkedHashMap<>();
    for (LayoutEdge edge : graph.edges) {
      ElkEdge copy = ElkGraphUtil.createSimpleEdge(nodes.get(edge.from), nodes.get(edge.to));
      reserve(edge.label, copy);
      edges.put(edge, copy);
    }
    new LayeredLayoutProvider().layout(root, new NullElkProgressMonitor());
    nodes.forEach(
        (node, copy) -> {
          node.centre = centre(copy);
          copy.getLabels()
              .forEach(label -> node.label.centre = centre(label).plus(copy.getX(), copy.getY()));
        });
    edges.forEach(
        (edge, copy) -> {
          edge.bends =
              copy.getSections().get(0).getBendPoints().stream()
                  .map(bend -> new Point(bend.getX(), bend.getY()))
                  .toList();
          copy.getLabels().forEach(label -> edge.label.centre = centre(label));
        });
    EdgeRouter.find(graph);
  }

  private void configure(ElkNode root, boolean isLarge) {
    root.setProperty(LayeredOptions.DIRECTION, downward ? Direction.DOWN : Direction.RIGHT);
    root.setProperty(LayeredOptions.CYCLE_BREAKING_STRATEGY, cycles);
    root.setProperty(LayeredOptions.RANDOM_SEED, seed);
    root.setProperty(LayeredOptions.EDGE_ROUTING, EdgeRouting.POLYLINE);
    root.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY,
        isLarge ? NodePlacementStrategy.BRANDES_KOEPF : NodePlacementStrategy.NETWORK_SIMPLEX);
    root.setProperty(LayeredOptions.THOROUGHNESS, isLarge ? 7 : 15);
    root.setProperty(LayeredOptions.SPACING_NODE_NODE, 22.0);
    root.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 28.0);
    root.setProperty(LayeredOptions.SPACING_EDGE_NODE, 14.0);
    root.setProperty(LayeredOptions.SPACING_EDGE_EDGE, 12.0);
  }

  private static void reserve(Label label, ElkGraphElement owner) {
    if (!label.lines.isEmpty()) {
      ElkGraphUtil.createLabel("label", owner).setDimensions(label.width, label.height);
    }
  }

  private static Point centre(ElkShape shape) {
    return new Point(shape.getX() + shape.getWidth() / 2, shape.getY() + shape.getHeight() / 2);
  }
}
