package dev.spn.api.diagram;

import dev.spn.api.net.Model;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A reliability block diagram, for one choice of parameters. A <em>part</em> is a unit or a block,
 * and is given by its name; a name that the diagram lacks throws an {@link
 * IllegalArgumentException}.
 */
public interface BlockDiagram {
  /**
   * The attachment from which a model's diagram is made. Thresholds and weights may be parameters,
   * so the diagram depends on their values.
   */
  @FunctionalInterface
  interface Template {
    /** The diagram for the parameters as they are set. */
    BlockDiagram at(Model model);
  }

  /** The diagram of a model that was read from a block diagram; empty for any other model. */
  static Optional<BlockDiagram> of(Model model) {
    return model.attachment(Template.class).map(template -> template.at(model));
  }

  /** The outermost block. */
  String system();

  /** The units, as declared. */
  List<String> units();

  /**
   * The blocks, inner ones first. A block that is written inside another, with no name, is named
   * like {@code S.2}.
   */
  List<String> blocks();

  /** A block's branches; none for a unit. */
  List<String> branches(String part);

  /** The weight of each of a block's branches, which is 1 unless the block is weighted. */
  List<BigInteger> weights(String part);

  /**
   * The total weight of running branches that a block needs in order to run: all of it in series,
   * and 1 in parallel.
   */
  BigInteger needed(String part);

  /** The impact factor: the largest share of the system that a part stands for in any branch. */
  Fraction impact(String part);

  /** The stop function: how much of its impact a part loses while these units are failed. */
  Fraction stop(String part, Set<String> failed);

  /** Whether a part is not stopped while these units are failed. */
  boolean isUp(String part, Set<String> failed);

  /**
   * The stop constraint: whether a part is up in some branch that runs, so that it can wear and
   * fail.
   */
  boolean runs(String part, Set<String> failed);
}
