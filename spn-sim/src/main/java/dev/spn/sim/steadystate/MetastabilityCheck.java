package dev.spn.sim.steadystate;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.net.Variable;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.BlockExecutor;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.path.Checkpoint;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.reachability.ConeOfInfluence;
import dev.spn.sim.reachability.KarpMillerSearch;
import dev.spn.sim.reachability.StateEquation;
import dev.spn.sim.statistics.SampleMoments;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for metastability: a place that seems stationary only because no run filled it to a level
 * at which the net behaves differently. Short runs start with far more tokens in the place than the
 * long runs saw. From every such level the tokens must drift back down, as in Foster's criterion,
 * and no transition may fire that changes the net irreversibly.
 */
final class MetastabilityCheck {
  private static final int RUNS = 16;
  private static final long FIRST_EVENTS = 256;
  private static final long MAX_EVENTS = 262_144;

  /** In events. No further place is begun after the budget, and all testing ends at the maximum. */
  private static final long WORK_BUDGET = 3_000_000;

  private static final long MAX_WORK = 16_000_000;

  private static final double STANDARD_ERRORS = 3;
  private static final int MAX_UNKNOWN_LEVELS = 3;

  /** A place that has not fallen after so many firings that change it is taken to have no drift. */
  private static final double ENOUGH_FIRINGS = 2000;

  /** The number of times within a period at which to search for firings that fill a place. */
  private static final int PHASES = 8;

  private final SimulationContext context;
  private final SamplePathFactory pathFactory;
  private final RunPlan plan;
  private final RunStatistics round;
  private final ConeOfInfluence cone;

  /** The relevant transitions that no long run enabled, less those found to be reversible. */
  private final List<Transition> neverEnabled;

  private final List<String> warnings = new ArrayList<>();
  private @Nullable StateEquation equation;
  private @Nullable Transition irreversible;
  private boolean ranOutOfTime;
  private long work;

  /**
   * What the tokens do from a level: drift back, stay or rise, or set off an irreversible firing.
   */
  private enum Outcome {
    FALLS,
    STAYS,
    SWITCHES,
    UNKNOWN
  }

  /** The statistics of the short runs from one level. A change is that of the place's tokens. */
  private static final class Sample {
    final SampleMoments change = new SampleMoments();

    /**
     * The change in the second half of a run, when idle servers have already taken their tokens.
     */
    final SampleMoments lateChange = new SampleMoments();

    final SampleMoments firings = new SampleMoments();
    final SampleMoments time = new SampleMoments();

    /** The runs that rose to where a formula is invalid, as when a falling rate turns negative. */
    int invalidAfterRise;

    /** Those of the never enabled transitions that fired, or were enabled with a positive rate. */
    final Set<Transition> reached = new HashSet<>();
  }

  MetastabilityCheck(
      SimulationContext context,
      SamplePathFactory pathFactory,
      RunPlan plan,
      RunStatistics round,
      ConeOfInfluence cone) {
    this.context = context;
    this.pathFactory = pathFactory;
    this.plan = plan;
    this.round = round;
    this.cone = cone;
    neverEnabled = new ArrayList<>(cone.transitions());
    neverEnabled.removeIf(
        each -> round.firingsInRuns.wasEnabled(each) || round.firingsInRuns.hasFired(each));
  }

  /** Tests the places, up to the first from which the marking does not come back. */
  void run() {
    if (round.finalMarkings.isEmpty() || !context.reachability().hasContinuousDelay()) {
      return;
    }
    List<Variable> variables = context.net.variables().stream().filter(cone::contains).toList();
    List<Place> pastLimit = new ArrayList<>();
    List<Place> hybrid = new ArrayList<>();
    for (TokenDependence each : TokenDependence.of(context, cone, round.finalMarkings.get(0))) {
      if (!variables.isEmpty() || isHiddenByVariables(each)) {
        if (mayGrowToThreshold(each)) {
          hybrid.add(each.place());
        }
      } else if (work < Math.max(WORK_BUDGET, round.events)) {
        ranOutOfTime = false;
        Optional<String> warning = test(each);
        if (warning.isPresent()) {
          warnings.add(warning.get());
          return;
        }
        if (ranOutOfTime) {
          pastLimit.add(each.place());
        }
      }
    }
    warnOfUntested(pastLimit, " within " + context.timeLimit.describe(), "raise --max-time");
    warnOfUntested(
        hybrid,
        ", since the test cannot follow the continuous variable "
            + some(variables.isEmpty() ? context.net.variables() : variables),
        "give the place a capacity no higher than its threshold, or ask for average(f, t) over a"
            + " time of interest");
  }

  /** The warnings about what it found, and about what it could not test. */
  List<String> warnings() {
    return warnings;
  }

  /**
   * Whether a later round's runs made the irreversible firing that it warns of, which voids that.
   */
  boolean isOutdatedBy(RunStatistics later) {
    return irreversible != null && later.firingsInRuns.firings(irreversible) >= later.runs;
  }

  /**
   * Whether no way to fill the place is found, perhaps because a formula needs a variable's value.
   */
  private boolean isHiddenByVariables(TokenDependence dependence) {
    return !context.net.variables().isEmpty()
        && work < MAX_WORK
        && growth(dependence.place(), dependence.highestLevel()).isEmpty();
  }

  private boolean mayGrowToThreshold(TokenDependence dependence) {
    Place place = dependence.place();
    return dependence.hasThresholdFrom(round.maxTokens[place.index()]) && equation().mayGrow(place);
  }

  private StateEquation equation() {
    if (equation == null) {
      equation = new StateEquation(context.compiled, cone);
    }
    return equation;
  }

  /** Tests the place alone, and then together with the places that its formulas also read. */
  private Optional<String> test(TokenDependence dependence) {
    Place place = dependence.place();
    double past = dependence.pastThresholds();
    if (past <= Math.max(4, round.maxTokens[place.index()])) {
      return Optional.empty();
    }
    Optional<KarpMillerSearch.Growth> alone = growth(place, dependence.highestLevel());
    Optional<String> warning = alone.flatMap(growth -> test(dependence, growth));
    if (alone.isEmpty() || warning.isPresent() || past > TokenDependence.FAR_LEVEL) {
      return warning;
    }
    KarpMillerSearch.Growth together = alone.get();
    for (Place other : dependence.jointlyRead()) {
      together = growth(other, (int) past).map(together::and).orElse(together);
    }
    return together.equals(alone.get()) ? warning : test(dependence, together);
  }

  private Optional<String> test(TokenDependence dependence, KarpMillerSearch.Growth growth) {
    Place place = dependence.place();
    int level = round.maxTokens[place.index()];
    // An inconclusive level may be just where the drift changes sign, so a few more are tried.
    for (int unknown = 0; level < growth.highest() && unknown < MAX_UNKNOWN_LEVELS; ) {
      level = (int) Math.min(growth.highest(), dependence.levelAfter(level));
      Outcome outcome = test(place, growth.gain(), level);
      if (outcome == Outcome.STAYS || outcome == Outcome.SWITCHES) {
        return Optional.of(
            place
                + " was seen with up to "
                + round.maxTokens[place.index()]
                + " tokens, but it can reach "
                + level
                + (outcome == Outcome.STAYS ? notDraining(dependence) : switching(place))
                + ", or ask for average(f, t) over a time of interest");
      }
      unknown += outcome == Outcome.UNKNOWN ? 1 : 0;
    }
    return Optional.empty();
  }

  private Optional<KarpMillerSearch.Growth> growth(Place place, int level) {
    Optional<KarpMillerSearch.Growth> growth = Optional.empty();
    int phases = plan.period() > 0 ? PHASES : 1;
    for (int phase = 0; phase < phases && growth.isEmpty(); phase++) {
      KarpMillerSearch search =
          new KarpMillerSearch(context.compiled, place, startTime(phase, phases));
      growth = search.fill(round.finalMarkings.get(0), level);
      work += search.work() / 4;
    }
    return growth;
  }

  /** Lengthens the runs from a level until the tokens are seen to fall, or have had time to. */
  private Outcome test(Place place, List<Integer> gain, int level) {
    double halfWay = (level - round.maxTokens[place.index()]) / 2.0;
    double batchLength = round.observedTime / (double) round.runs / plan.batches();
    for (long events = FIRST_EVENTS; work < MAX_WORK; events *= 4) {
      Sample sample = simulate(place, gain, level, events);
      if (findsIrreversible(sample)) {
        return Outcome.SWITCHES;
      }
      if (context.timeLimit.wasReached()) {
        ranOutOfTime = true;
        return Outcome.UNKNOWN;
      }
      if (sample.invalidAfterRise > RUNS / 2) {
        return Outcome.STAYS;
      }
      if (sample.change.count() < RUNS / 2) {
        return Outcome.UNKNOWN;
      }
      if (-sample.change.mean() >= halfWay
          || -sample.lateChange.mean() > significantChange(sample.lateChange)) {
        return Outcome.FALLS;
      }
      boolean rises = sample.lateChange.mean() > significantChange(sample.lateChange);
      // Where the tokens make the net much faster, as retries do, too little time passes to tell.
      double usualTime = (double) events * round.timePerEvent();
      boolean isTooShort = sample.time.mean() < usualTime / 100;
      if (isTooShort && events >= MAX_EVENTS / 16 && sample.change.mean() < 1) {
        return Outcome.UNKNOWN;
      }
      if (events >= MAX_EVENTS) {
        double enough =
            Math.min(batchLength, rises && plan.period() == 0 ? usualTime / 2048 : usualTime / 4);
        return sample.time.mean() >= enough && (rises || sample.firings.mean() > ENOUGH_FIRINGS)
            ? Outcome.STAYS
            : Outcome.UNKNOWN;
      }
    }
    return Outcome.UNKNOWN;
  }

  private boolean findsIrreversible(Sample sample) {
    irreversible =
        neverEnabled.stream()
            .filter(each -> sample.reached.contains(each) && equation().isIrreversible(each))
            .findFirst()
            .orElse(null);
    neverEnabled.removeAll(sample.reached);
    return irreversible != null;
  }

  private static double significantChange(SampleMoments change) {
    return Math.max(1, STANDARD_ERRORS * change.standardError());
  }

  private Sample simulate(Place place, List<Integer> gain, int level, long events) {
    int[] touching =
        context.net.transitions().stream()
            .filter(
                each ->
                    Stream.concat(each.inputs().stream(), each.outputs().stream())
                        .map(Arc::place)
                        .anyMatch(place::equals))
            .mapToInt(Transition::index)
            .toArray();
    Sample sample = new Sample();
    BlockExecutor.Block<Runnable> block =
        (path, run, to) -> {
          int[] start =
              filled(
                  round.finalMarkings.get((int) run % round.finalMarkings.size()),
                  place,
                  gain,
                  level);
          double time = startTime((int) run, RUNS);
          path.restart(context.options.seed(), run);
          path.restore(new Checkpoint(start, time));
          int middle;
          try {
            advance(path, events / 2);
            middle = path.marking()[place.index()];
            advance(path, events / 2);
          } catch (ModelException | AnalysisException e) {
            // A formula need not be valid in an artificial marking.
            boolean rose = path.marking()[place.index()] > start[place.index()];
            return () -> sample.invalidAfterRise += rose ? 1 : 0;
          }
          int end = path.marking()[place.index()];
          long firings = IntStream.of(touching).mapToLong(path::count).sum();
          double passed = path.now().value() - time;
          List<Transition> reached =
              neverEnabled.stream().filter(each -> couldFire(each, path)).toList();
          return () -> {
            sample.reached.addAll(reached);
            sample.change.add(end - start[place.index()]);
            sample.lateChange.add(end - middle);
            sample.firings.add((double) firings);
            sample.time.add(passed);
          };
        };
    work += RUNS * (events + context.net.transitions().size());
    context.executor.run(pathFactory, 0, RUNS, Double.POSITIVE_INFINITY, block, Runnable::run);
    return sample;
  }

  private boolean couldFire(Transition transition, SamplePath path) {
    return path.count(transition.index()) > 0
        || (path.wasEnabled(transition.index()) && context.compiled.rate(transition).isPresent());
  }

  /**
   * Advances by about so many events. A periodic net runs for a fixed time instead, so that its
   * busy phases count no more than the others.
   */
  private void advance(SamplePath path, long events) {
    if (plan.period() > 0) {
      path.advance(
          DoubleDoubleTime.of(path.now().value() + (double) events * round.timePerEvent()),
          4 * events);
    } else {
      path.advance(DoubleDoubleTime.of(Double.POSITIVE_INFINITY), events);
    }
  }

  private double startTime(int phase, int phases) {
    return round.sampleTimes.late() + plan.period() * phase / phases;
  }

  /**
   * The marking after repeating a firing sequence with this gain until the place nears the level.
   */
  private int[] filled(int[] marking, Place place, List<Integer> gain, int level) {
    long times = Math.max(0, level - marking[place.index()]) / gain.get(place.index());
    int[] filled = new int[marking.length];
    for (Place each : context.net.places()) {
      long tokens = marking[each.index()] + times * gain.get(each.index());
      filled[each.index()] = (int) Math.min(tokens, each.capacityTokens().orElse(1 << 30));
    }
    return filled;
  }

  private static String notDraining(TokenDependence dependence) {
    return " and does not drain from there (see "
        + some(List.copyOf(dependence.readers()))
        + "), so the steady state does not exist, or lies far from these intervals; take tokens"
        + " from "
        + dependence.place()
        + " faster than they come at every level, give it a capacity below the level where that"
        + " fails";
  }

  private String switching(Place place) {
    return ", where "
        + irreversible
        + " fires and changes the marking for good, so the steady state may lie far from these"
        + " intervals; start the net as it is after that firing, add a transition that undoes it,"
        + " give "
        + place
        + " a capacity below the level where it fires";
  }

  private void warnOfUntested(List<Place> places, String reason, String advice) {
    if (!places.isEmpty()) {
      warnings.add(
          "what the net does with more tokens in "
              + some(places)
              + " than the runs saw was not tested"
              + reason
              + ", so a threshold there may change the steady state; "
              + advice);
    }
  }

  private static String some(List<?> things) {
    return Names.some(things.stream().map(String::valueOf).toList());
  }
}
