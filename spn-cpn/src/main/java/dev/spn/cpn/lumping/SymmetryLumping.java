package dev.spn.cpn.lumping;

import dev.spn.cpn.colour.FlatteningCancellation;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.Part;
import dev.spn.cpn.diagram.ResolvedDiagram;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Exact lumping of a block diagram by symmetry (Kemeny and Snell, Finite Markov Chains, 1960).
 * Branches of a block are interchangeable if they have the same weight, the same structure and the
 * same exponential timings as written, and nothing in them is shared or named by a formula.
 */
public final class SymmetryLumping {
  /** Each state of a branch is a place, so a few large branches gain less than they cost. */
  private static final int STATES_FOR_EACH_MEMBER = 30;

  private static final int MAX_STATES = 300;

  public final List<Lump> lumps = new ArrayList<>();

  private final Map<Part, Integer> symmetryClass = new HashMap<>();
  private final Set<Part> lumped = new HashSet<>();

  /**
   * Finds the lumps. The parts in {@code named} occur in formulas, so they are kept apart from all
   * others.
   */
  public SymmetryLumping(
      ResolvedDiagram diagram, Set<String> named, FlatteningCancellation cancellation) {
    Map<String, Integer> kinds = new HashMap<>();
    List<Part> parts = diagram.parts();
    for (Part part : parts) {
      boolean unique =
          named.contains(part.name.text())
              || part.parents.size() != 1
              || part.branches.stream().anyMatch(branch -> branch.part().parents.size() != 1)
              || !part.timings.values().stream().allMatch(SymmetryLumping::isMemoryless);
      symmetryClass.put(
          part,
          kinds.computeIfAbsent(
              unique ? "unique " + part.name : signature(part), key -> kinds.size()));
    }
    for (int i = parts.size() - 1; i >= 0; i--) {
      cancellation.step();
      if (parts.get(i).isInSystem() && !lumped.contains(parts.get(i))) {
        lumpBranches(parts.get(i), cancellation);
      }
    }
  }

  /** A part and all in it. */
  static Stream<Part> within(Part part) {
    return Stream.concat(
        Stream.of(part), part.branches.stream().flatMap(branch -> within(branch.part())));
  }

  /** Whether a part is in some lump, and so has no name of its own. */
  public boolean hides(Part part) {
    return lumped.contains(part);
  }

  private static boolean isMemoryless(DiagramDeclaration.Timing timing) {
    return timing.delay() != null
        && timing.delay().function().text().equals("exp")
        && timing.shift() == null
        && timing.policy() == null;
  }

  private String signature(Part part) {
    return part.kind
        + " "
        + part.threshold
        + " "
        + part.needed
        + new TreeMap<>(part.timings)
        + part.branches.stream().map(this::signature).sorted().toList();
  }

  private String signature(Part.Branch branch) {
    return branch.weight() + "*" + symmetryClass.get(branch.part());
  }

  private void lumpBranches(Part block, FlatteningCancellation cancellation) {
    Map<String, List<Part.Branch>> alike = new LinkedHashMap<>();
    for (Part.Branch branch : block.branches) {
      if (branch.part().parents.size() == 1) {
        alike.computeIfAbsent(signature(branch), key -> new ArrayList<>()).add(branch);
      }
    }
    for (List<Part.Branch> members : alike.values()) {
      int most = (int) Math.min(MAX_STATES, (long) STATES_FOR_EACH_MEMBER * (members.size() - 1));
      Optional<BranchChain> chain =
          most == 0
              ? Optional.empty()
              : BranchChain.of(
                  members.get(0).part(),
                  part -> Objects.requireNonNull(symmetryClass.get(part)),
                  most,
                  cancellation);
      if (chain.isPresent()) {
        lumps.add(new Lump(block, members, chain.get()));
        members.forEach(member -> within(member.part()).forEach(lumped::add));
      }
    }
  }
}
