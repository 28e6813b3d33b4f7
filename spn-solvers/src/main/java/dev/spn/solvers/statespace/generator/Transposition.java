package dev.spn.solvers.statespace.generator;

import static dev.spn.solvers.markov.matrix.SparseGenerator.BLOCK_BITS;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.matrix.GeneratorBuilder;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * Transposes pages of rows into the columns of a generator. Each thread owns a range of columns, so
 * the order of the entries does not depend on the threads. A block of columns is allocated when the
 * first page reaches it, and a page is freed after its last use, so the two forms are seldom whole
 * at once.
 */
final class Transposition {
  private final GeneratorBuilder builder;
  private final double[] exitRates;
  private final double[] byCode;
  private final boolean coded;
  private final int blocks;

  Transposition(int states, double[] byCode, boolean coded) {
    this.builder = new GeneratorBuilder(states);
    this.exitRates = new double[states];
    this.byCode = byCode;
    this.coded = coded;
    this.blocks = SparseGenerator.blocks(states);
  }

  /** The generator of these pages. It empties the list, so that they can be freed. */
  Generator of(List<RowPage> pages, Workers workers, Cancellation cancellation) {
    workers.run(pages.size(), page -> pages.get(page).sumExitRates(byCode, exitRates));
    Optional<PilotWalk> pilot = pilotWalk(pages);
    int parts = Math.min(workers.count(), blocks);
    List<Queue<RowPage>> queues =
        Stream.<Queue<RowPage>>generate(ArrayDeque::new).limit(parts).toList();
    for (RowPage page : pages) {
      for (int part = 0; part < parts; part++) {
        if (page.reaches(start(part, parts), start(part + 1, parts))) {
          queues.get(part).add(page);
        }
      }
    }
    pages.clear();
    workers.run(
        parts,
        part -> fill(queues.get(part), start(part, parts), start(part + 1, parts), cancellation));
    SparseGenerator generator = builder.build(exitRates);
    return pilot.isPresent() ? generator.with(pilot.get()) : generator;
  }

  /** The pilot walk follows edges forwards, so it is run while the rows still exist. */
  private Optional<PilotWalk> pilotWalk(List<RowPage> pages) {
    int[] firstPages = new int[blocks];
    for (int block = 0, page = 0; block < firstPages.length; block++) {
      while (pages.get(page).endState() <= block << BLOCK_BITS) {
        page++;
      }
      firstPages[block] = page;
    }
    return PilotWalk.on(
        exitRates.length,
        (state, uniform) -> {
          int page = firstPages[state >>> BLOCK_BITS];
          while (pages.get(page).endState() <= state) {
            page++;
          }
          return pages.get(page).sampleTarget(state, uniform * exitRates[state], byCode);
        });
  }

  /** The first state of one thread's range, which begins at a block. */
  private int start(int part, int parts) {
    return (int) ((long) blocks * part / parts) << BLOCK_BITS;
  }

  private void fill(Queue<RowPage> pages, int from, int to, Cancellation cancellation) {
    for (RowPage page : pages) {
      cancellation.check();
      page.count(builder, from, to);
    }
    for (RowPage page = pages.poll(); page != null; page = pages.poll()) {
      cancellation.check();
      open(Math.max(from, page.lowestTarget), Math.min(to - 1, page.highestTarget));
      page.fill(builder, coded ? null : byCode, from, to);
    }
    open(from, to - 1);
  }

  /** Allocates the blocks of columns that cover these states, where that is not yet done. */
  private void open(int firstState, int lastState) {
    for (int block = firstState >>> BLOCK_BITS; block <= lastState >>> BLOCK_BITS; block++) {
      if (builder.isOpen(block)) {
        continue;
      }
      if (coded) {
        builder.open(block, byCode);
      } else {
        builder.open(block);
      }
    }
  }
}
