package dev.spn.cpn.rbd;

import dev.spn.api.net.Expression;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.Part;
import dev.spn.cpn.diagram.ResolvedDiagram;
import dev.spn.cpn.diagram.UnitTransition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Warns of what is legal in a block diagram, but seldom meant. */
final class DiagramLint {
  /** An argument with which to ask whether a distribution is memoryless. */
  private static final Expression ANY = new Expression.Constant(2);

  private DiagramLint() {}

  static void warn(DiagramDeclaration declaration, Context context) {
    List<Part> parts = ResolvedDiagram.check(declaration);
    Set<Part> stoppable = stoppable(parts);
    List<String> neverDegraded = new ArrayList<>();
    List<String> renewed = new ArrayList<>();
    for (Part part : parts) {
      if (!part.isInSystem()) {
        context.warn(
            part.name.location()
                + (part.kind == Part.Kind.UNIT ? ": the unit " : ": the block ")
                + part.name
                + " is in no block of the system "
                + declaration.system()
                + ", so it has no impact and nothing stops it");
      }
      if (!part.timings.containsKey(UnitTransition.DEGRADE)
          && (part.timings.containsKey(UnitTransition.MAINTAIN)
              || part.timings.containsKey(UnitTransition.WEAROUT))) {
        neverDegraded.add(part.name.toString());
      }
      if (stoppable.contains(part)
          && part.timings.entrySet().stream()
              .anyMatch(
                  unitTransition ->
                      unitTransition.getKey().needsRunning()
                          && forgetsItsAge(unitTransition.getValue(), context))) {
        renewed.add(part.name.toString());
      }
    }
    if (!neverDegraded.isEmpty()) {
      context.warn(
          "maintain and wearout act on a degraded unit, so without degrade they never happen to "
              + Names.some(neverDegraded));
    }
    if (!renewed.isEmpty()) {
      context.warn(
          "each stop of their block makes these units as good as new: "
              + Names.some(renewed)
              + "; write `policy prs` after a delay to keep its age, or `policy prd` if this is"
              + " meant");
    }
  }

  /**
   * The parts that can be stopped while they are up: all but those with only parallel blocks above.
   */
  private static Set<Part> stoppable(List<Part> parts) {
    Set<Part> stoppable = new HashSet<>();
    for (int i = parts.size() - 1; i >= 0; i--) {
      Part block = parts.get(i);
      if (stoppable.contains(block)
          || (block.kind != Part.Kind.PARALLEL && block.branches.size() > 1)) {
        block.branches.forEach(branch -> stoppable.add(branch.part()));
      }
    }
    return stoppable;
  }

  private static boolean forgetsItsAge(DiagramDeclaration.Timing timing, Context context) {
    return timing.policy() == null
        && timing.delay() != null
        && context
            .service(Plugins.class)
            .find(Distribution.class, timing.delay().function().text())
            .filter(
                law ->
                    timing.shift() != null
                        || law.rate(Collections.nCopies(law.parameters().size(), ANY)).isEmpty())
            .isPresent();
  }
}
