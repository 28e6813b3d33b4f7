package dev.spn.cpn.lumping;

import dev.spn.cpn.diagram.Part;
import java.util.List;

/**
 * Interchangeable branches of one block: units, or whole blocks.
 *
 * @param block the block that holds them
 * @param members the branches
 * @param chain the Markov chain of any one of them
 */
public record Lump(Part block, List<Part.Branch> members, BranchChain chain) {
  /** A name for all of them, such as {@code F1 x20}. */
  public String name() {
    return members.get(0).part().name.text() + " x" + members.size();
  }
}
