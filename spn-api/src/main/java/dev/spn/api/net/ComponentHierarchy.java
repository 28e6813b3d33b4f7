package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Checks that components nest without a cycle and within the limits on depth and size, before any
 * instance is expanded.
 */
final class ComponentHierarchy {
  private static final int MAX_DEPTH = 100;

  private final Map<Component, Extent> extents = new HashMap<>();
  private final Deque<Component> enclosing = new ArrayDeque<>();

  /** How deep a builder's instances nest, and how many there are at all levels. */
  private record Extent(int depth, double instances) {}

  private ComponentHierarchy() {}

  /** The components that a net has instances of, at any depth. */
  static Set<Component> used(NetBuilder net) {
    Set<Component> used = new LinkedHashSet<>();
    Deque<InstanceBuilder> waiting = new ArrayDeque<>(net.instances);
    while (!waiting.isEmpty()) {
      Component component = waiting.remove().component;
      if (used.add(component)) {
        waiting.addAll(component.body().instances);
      }
    }
    return used;
  }

  static void check(NetBuilder net) {
    ComponentHierarchy hierarchy = new ComponentHierarchy();
    hierarchy.measure(net);
    net.components.forEach(component -> hierarchy.enter(component, component.name));
  }

  private Extent measure(NetBuilder body) {
    int depth = 0;
    double instances = 0;
    for (InstanceBuilder instance : body.instances) {
      Extent inner = enter(instance.component, instance.name);
      depth = Math.max(depth, inner.depth + 1);
      instances += inner.instances + 1;
      if (depth > MAX_DEPTH) {
        throw tooDeep(instance.name);
      }
      if (instances > NetBuilder.MAX_NODES) {
        throw new ModelException(
            instance.name.location(), "the net has more than the limit of 1,000,000 instances", "");
      }
    }
    return new Extent(depth, instances);
  }

  private Extent enter(Component component, Formula.Name user) {
    Extent extent = extents.get(component);
    if (extent != null) {
      return extent;
    }
    if (enclosing.contains(component)) {
      throw new ModelException(
          user.location(),
          "the component " + Names.quote(component.name.text()) + " holds an instance of itself",
          "break the circle "
              + enclosing.stream()
                  .dropWhile(each -> !each.equals(component))
                  .map(each -> each.name + " -> ")
                  .collect(Collectors.joining())
              + component.name);
    }
    enclosing.add(component);
    if (enclosing.size() > MAX_DEPTH) {
      throw tooDeep(user);
    }
    extent = measure(component.body());
    enclosing.removeLast();
    extents.put(component, extent);
    return extent;
  }

  private static ModelException tooDeep(Formula.Name instance) {
    return new ModelException(
        instance.location(), "components are nested more than " + MAX_DEPTH + " deep", "");
  }
}
