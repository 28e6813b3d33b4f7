package dev.spn.cpn;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.cpn.bdd.FaultTreeBdd;
import dev.spn.cpn.bdd.ImportanceMeasures;
import dev.spn.cpn.bdd.ZbddMinimalCutSets;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.ResolvedDiagram;
import dev.spn.cpn.faulttree.DiagramToFaultTree;
import dev.spn.cpn.faulttree.FaultTree;
import dev.spn.cpn.psa.OpenPsaTree;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The analysis {@code cutsets}: the minimal cut sets of a block diagram or a fault tree, the
 * probability of its top event, and the importance of each basic event.
 */
public final class CutSetAnalysis implements Analysis {
  private static final String MAX_ORDER = "max-order";
  private static final String MAX_SETS = "max-sets";
  private static final String MAX_GATES = "max-gates";
  private static final int DEFAULT_SETS = 1000;
  private static final int LIMIT_ON_SETS = 10_000_000;

  /** The BDD algorithms recurse once for each event, so they run on a thread with a large stack. */
  private static final long STACK_BYTES = 1L << 29;

  @Override
  public String name() {
    return "cutsets";
  }

  @Override
  public String description() {
    return "minimal cut sets, the exact top probability and importance, by decision diagrams";
  }

  @Override
  public Map<String, String> options() {
    return Map.of(
        FaultTree.TIME,
        "the mission time",
        MAX_ORDER,
        "the most events in a cut set that is counted",
        MAX_SETS,
        "the most cut sets that are listed (1,000)",
        MAX_GATES,
        "list the tree itself if it has at most so many gates and events (0)");
  }

  @Override
  public Map<String, Object> analyse(Model model, Supplier<Net> net, Context context) {
    int order = count(context, MAX_ORDER, Integer.MAX_VALUE, Integer.MAX_VALUE);
    int listed = count(context, MAX_SETS, DEFAULT_SETS, LIMIT_ON_SETS);
    Optional<ResolvedDiagram> diagram =
        model
            .attachment(DiagramDeclaration.class)
            .map(declaration -> ResolvedDiagram.of(declaration, model));
    FaultTree tree =
        diagram
            .map(parts -> DiagramToFaultTree.of(parts, net.get(), context))
            .or(() -> model.attachment(OpenPsaTree.class).map(read -> read.at(model, context)))
            .orElseThrow(
                () ->
                    new ModelException(
                        Location.NONE,
                        Names.spell(model.name()) + " is a net, and cut sets need a structure",
                        "give a block diagram (.rbd) or an Open-PSA fault tree"));
    Map<String, Object> facts =
        context
            .service(Journal.class)
            .timed("solve", () -> withDeepStack(() -> facts(tree, order, listed, context)));
    tree.nodes(context.options().pluginCount(MAX_GATES, 0))
        .ifPresent(nodes -> facts.put("tree", nodes));
    if (diagram.isPresent()) {
      Map<String, Object> impacts = new LinkedHashMap<>();
      diagram
          .get()
          .parts()
          .forEach(part -> impacts.put(part.name.text(), part.impact().toString()));
      facts.put("impact", impacts);
      if (tree.probabilities().isPresent()) {
        context.warn(
            "the probability takes the units as independent, while `solve` honours the stop"
                + " constraints");
      }
    }
    return facts;
  }

  private static Map<String, Object> facts(FaultTree tree, int order, int listed, Context context) {
    FaultTreeBdd top = new FaultTreeBdd(tree, context.service(Cancellation.class));
    ZbddMinimalCutSets all = new ZbddMinimalCutSets(top);
    ZbddMinimalCutSets counted = all.upTo(order);
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("top", tree.top().name);
    FaultTree.time(context).ifPresent(time -> facts.put("time", time));
    if (order < Integer.MAX_VALUE) {
      facts.put("maxOrder", order);
    }
    facts.put("count", counted.count());
    facts.put(
        "cutSets",
        counted.smallest(listed).stream()
            .map(set -> IntStream.of(set).mapToObj(tree.events()::get).toList())
            .toList());
    if (tree.probabilities().isPresent()) {
      ImportanceMeasures importance = new ImportanceMeasures(top, all, tree.probabilities().get());
      facts.put("probability", importance.probability());
      if (importance.probability() > 0) {
        facts.put("importance", importance.byEvent(tree.events(), context));
      } else {
        context.warn("the top event has the probability 0, so no event has an importance");
      }
    }
    return facts;
  }

  private static int count(Context context, String key, int defaultValue, int most) {
    int count = context.options().pluginCount(key, defaultValue);
    if (count > most) {
      throw new ModelException(
          Location.NONE, key + " must be at most " + most + ", but is " + count, "");
    }
    return count;
  }

  private static <T> T withDeepStack(Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    Thread thread = new Thread(null, task, "spn-cutsets", STACK_BYTES);
    thread.start();
    try {
      thread.join();
      return task.get();
    } catch (InterruptedException e) {
      // The worker's cancellation check reads this thread's interrupt flag, so restore it.
      Thread.currentThread().interrupt();
      while (thread.isAlive()) {
        Thread.onSpinWait();
      }
      throw new CancellationException("the run was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }
}
