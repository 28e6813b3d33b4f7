package dev.spn.solvers.statespace.parametric;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.solvers.statespace.explicit.ExploredCtmc;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the state spaces that the points of a sweep have built, by {@link StructuralSignature}, for
 * the points that follow. Points may use it at the same time.
 */
public final class StateSpaceCache {

  /** The share of the heap that the cache may keep while a net of a new signature is explored. */
  private static final double SHARE_KEPT = 1.0 / 16;

  /** One signature has several state spaces only where a rate or a weight is 0 at some points. */
  private static final int MAX_VARIANTS = 4;

  private final Map<String, Family> families = new LinkedHashMap<>();

  /** The state spaces of one signature. */
  private static final class Family {
    private final List<EdgeTable> tables = new ArrayList<>();

    /** The latest state space, while it has no edge table yet. */
    private @Nullable ExploredSpace unlisted;

    private boolean started;
    private volatile double bytes;

    /** The first caller explores and gets the chain. The others wait for that, and get nothing. */
    synchronized Optional<ExploredCtmc> exploreIfFirst(Supplier<ExploredCtmc> explore) {
      if (started) {
        return Optional.empty();
      }
      started = true;
      return Optional.of(keep(explore.get()));
    }

    synchronized ExploredCtmc keep(ExploredCtmc chain) {
      if (unlisted == null && tables.size() < MAX_VARIANTS && EdgeTable.fits(chain)) {
        unlisted = chain.states();
        bytes +=
            EdgeTable.BYTES_PER_EDGE * ((double) chain.generator().entries() + unlisted.size());
      }
      return chain;
    }

    /** The edge tables. Each is built only when a second net needs it. */
    synchronized List<EdgeTable> tables(Cancellation cancellation) {
      if (unlisted != null) {
        tables.add(new EdgeTable(unlisted, cancellation));
        unlisted = null;
      }
      return List.copyOf(tables);
    }
  }

  /**
   * The chain of a net: a cached state space with new rates if one fits, or else what {@code
   * explore} builds.
   */
  public ExploredCtmc chain(CompiledNet compiled, Supplier<ExploredCtmc> explore, Context context) {
    Family family = family(StructuralSignature.of(compiled.net()));
    Optional<ExploredCtmc> first = family.exploreIfFirst(explore);
    if (first.isPresent()) {
      return first.get();
    }
    Cancellation cancellation = context.service(Cancellation.class);
    Journal journal = context.service(Journal.class);
    for (EdgeTable table : journal.timed("rates", () -> family.tables(cancellation))) {
      Optional<ExploredCtmc> chain =
          journal.timed("rates", () -> table.chainOf(compiled, cancellation));
      if (chain.isPresent()) {
        journal.explored(chain.get().states().counts());
        return chain.get();
      }
    }
    return family.keep(explore.get());
  }

  /**
   * The family of a signature. Before it adds a new one, it evicts the oldest that exceed the
   * limits.
   */
  private synchronized Family family(String signature) {
    if (!families.containsKey(signature)) {
      double kept = families.values().stream().mapToDouble(family -> family.bytes).sum();
      Iterator<Family> oldest = families.values().iterator();
      while (oldest.hasNext()
          && (kept > SHARE_KEPT * Runtime.getRuntime().maxMemory() || families.size() > 1000)) {
        kept -= oldest.next().bytes;
        oldest.remove();
      }
    }
    return families.computeIfAbsent(signature, key -> new Family());
  }
}
