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
import dev.spn.cpn.bdd.CutSets;
import dev.spn.cpn.bdd.Importance;
import dev.spn.cpn.bdd.TopEvent;
import dev.spn.cpn.diagram.Diagram;
import dev.spn.cpn.diagram.Plant;
import dev.spn.cpn.psa.OpenPsaTree;
import dev.spn.cpn.tree.FaultTree;
import dev.spn.cpn.tree.TreeOfDiagram;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The minimal cut sets of a block diagram or a fault tree, its top probability, and each event's
 * part in it.
 */
public final class CutSetAnalysis implements Analysis {
  private static final String MAX_ORDER = "max-order";
  private static final String MAX_SETS = "max-sets";
  private static final String MAX_GATES = "max-gates";
  private static final int DEFAULT_SETS = 1000;
  private static final int MOST_SETS = 10_000_000;

  /** The algorithms recurse once for each event. */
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
    int listed = count(context, MAX_SETS, DEFAULT_SETS, MOST_SETS);
    Optional<Diagram> diagram =
        model.attachment(Plant.class).map(plant -> Diagram.of(plant, model));
    FaultTree tree =
        diagram
            .map(parts -> TreeOfDiagram.of(parts, net.get(), context))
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
    TopEvent top = new TopEvent(tree, context.service(Cancellation.class));
    CutSets all = new CutSets(top);
    CutSets counted = all.upTo(order);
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
      Importance importance = new Importance(top, all, tree.probabilities().get());
      facts.put("probability", importance.probability());
      if (importance.probability() > 0) {
        facts.put("importance", importance.byEvent(tree.events(), context));
      } else {
        context.warn("the top event has the probability 0, so no event has an importance");
      }
    }
    return facts;
  }

  private static int count(Context context, String key, int usual, int most) {
    int count = context.options().pluginCount(key, usual);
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
      // The work learns from this thread's flag that it is cancelled.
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
