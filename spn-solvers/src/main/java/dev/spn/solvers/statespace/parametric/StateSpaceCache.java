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

/** The state spaces that the runs of a sweep have built, for the runs that follow. */
public final class StateSpaceCache {
  /** The share of the memory that they may keep while another structure is explored. */
  private static final double SHARE_KEPT = 1.0 / 16;

  /** One structure has several spaces only where a rate or a weight is 0 at some points. */
  private static final int MOST_VARIANTS = 4;

  private final Map<String, Family> families = new LinkedHashMap<>();

  /** The spaces of one structure. */
  private static final class Family {
    private final List<EdgeTable> tables = new ArrayList<>();
    private @Nullable ExploredSpace unlisted;
    private boolean started;
    private volatile double bytes;

    /** The first to come explores while the others wait. */
    synchronized Optional<ExploredCtmc> exploreIfFirst(Supplier<ExploredCtmc> explore) {
      if (started) {
        return Optional.empty();
      }
      started = true;
      return Optional.of(keep(explore.get()));
    }

    synchronized ExploredCtmc keep(ExploredCtmc chain) {
      if (unlisted == null && tables.size() < MOST_VARIANTS && EdgeTable.fits(chain)) {
        unlisted = chain.states();
        bytes += EdgeTable.BYTES_AN_EDGE * ((double) chain.generator().entries() + unlisted.size());
      }
      return chain;
    }

    /** The edges are listed only once a second net needs them. */
    synchronized List<EdgeTable> tables(Cancellation cancellation) {
      if (unlisted != null) {
        tables.add(new EdgeTable(unlisted, cancellation));
        unlisted = null;
      }
      return List.copyOf(tables);
    }
  }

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

  private synchronized Family family(String structure) {
    if (!families.containsKey(structure)) {
      double kept = families.values().stream().mapToDouble(family -> family.bytes).sum();
      Iterator<Family> oldest = families.values().iterator();
      while (oldest.hasNext()
          && (kept > SHARE_KEPT * Runtime.getRuntime().maxMemory() || families.size() > 1000)) {
        kept -= oldest.next().bytes;
        oldest.remove();
      }
    }
    return families.computeIfAbsent(structure, key -> new Family());
  }
}
