package dev.spn.sim.steadystate;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.net.Variable;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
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
 * Looks for metastability: a place that seems settled only because no run filled it to the level at
 * which the net behaves otherwise. Short runs start with the place far fuller than the long runs
 * saw it, and its tokens have to drift back from every level, as in Foster's criterion. Nor may a
 * transition fire up there that changes the net for good.
 */
final class MetastabilityCheck {
  private static final int RUNS = 16;
  private static final long FIRST_EVENTS = 256;
  private static final long MOST_EVENTS = 262_144;

  /** In events. No further place is begun after the first, and all ends at the second. */
  private static final long USUAL_WORK = 3_000_000;

  private static final long MOST_WORK = 16_000_000;

  private static final double STANDARD_ERRORS = 3;
  private static final int MOST_UNKNOWN = 3;

  /** A place that has not fallen after so many firings on it has no drift back. */
  private static final double ENOUGH_FIRINGS = 2000;

  /** The times within a period at which to look for the firings that fill a place. */
  private static final int PHASES = 8;

  private final SimulationContext lab;
  private final SamplePathFactory engine;
  private final RunPlan plan;
  private final RunStatistics round;
  private final ConeOfInfluence cone;

  /** The transitions that matter and that no long run enabled, less those found reversible. */
  private final List<Transition> unseen;

  private final List<String> warnings = new ArrayList<>();
  private @Nullable StateEquation equation;
  private @Nullable Transition irreversible;
  private boolean ranOutOfTime;
  private long work;

  private enum Outcome {
    FALLS,
    STAYS,
    SWITCHES,
    UNKNOWN
  }

  /** What the short runs from one level showed. */
  private static final class Sample {
    final SampleMoments rise = new SampleMoments();

    /** In the second half, when idle servers have taken their tokens. */
    final SampleMoments lateRise = new SampleMoments();

    final SampleMoments firings = new SampleMoments();
    final SampleMoments time = new SampleMoments();

    /** The runs that rose to where a formula is invalid, as when a falling rate turns negative. */
    int invalidAbove;

    /** The unseen transitions that fired, or were enabled with a positive rate. */
    final Set<Transition> reached = new HashSet<>();
  }

  MetastabilityCheck(
      SimulationContext lab,
      SamplePathFactory engine,
      RunPlan plan,
      RunStatistics round,
      ConeOfInfluence cone) {
    this.lab = lab;
    this.engine = engine;
    this.plan = plan;
    this.round = round;
    this.cone = cone;
    unseen = new ArrayList<>(cone.transitions());
    unseen.removeIf(each -> round.inAll.wasEnabled(each) || round.inAll.hasFired(each));
  }

  /** Tests the places, up to the first from which the marking does not come back. */
  void run() {
    if (round.ends.isEmpty() || !lab.outlook().hasContinuousDelay()) {
      return;
    }
    List<Variable> variables = lab.net.variables().stream().filter(cone::contains).toList();
    List<Place> pastLimit = new ArrayList<>();
    List<Place> hybrid = new ArrayList<>();
    for (TokenDependence each : TokenDependence.of(lab, cone, round.ends.get(0))) {
      if (!variables.isEmpty() || isHiddenByVariables(each)) {
        if (mayGrowToThreshold(each)) {
          hybrid.add(each.place());
        }
      } else if (work < Math.max(USUAL_WORK, round.events)) {
        ranOutOfTime = false;
        Optional<String> warning = probe(each);
        if (warning.isPresent()) {
          warnings.add(warning.get());
          return;
        }
        if (ranOutOfTime) {
          pastLimit.add(each.place());
        }
      }
    }
    warnOfUntested(pastLimit, " within " + lab.limit(), "raise --max-time");
    warnOfUntested(
        hybrid,
        ", since the test cannot follow the continuous variable "
            + some(variables.isEmpty() ? lab.net.variables() : variables),
        "give the place a capacity no higher than its threshold, or ask for average(f, t) over a"
            + " time of interest");
  }

  /** What it found, and what it could not test. */
  List<String> warnings() {
    return warnings;
  }

  /** Whether the runs of a later round made the switch that it warns of, so that it is void. */
  boolean isOutdatedBy(RunStatistics later) {
    return irreversible != null && later.inAll.firings(irreversible) >= later.runs;
  }

  /** The search for filling sequences stops at a formula that needs a variable's value. */
  private boolean isHiddenByVariables(TokenDependence dependence) {
    return !lab.net.variables().isEmpty()
        && work < MOST_WORK
        && growth(dependence.place(), dependence.highestLevel()).isEmpty();
  }

  private boolean mayGrowToThreshold(TokenDependence dependence) {
    Place place = dependence.place();
    return dependence.hasThresholdFrom(round.peaks[place.index()]) && equation().mayGrow(place);
  }

  private StateEquation equation() {
    if (equation == null) {
      equation = new StateEquation(lab.compiled, cone);
    }
    return equation;
  }

  /** Fills the place alone, and then with its partners, for a threshold that needs them all. */
  private Optional<String> probe(TokenDependence dependence) {
    Place place = dependence.place();
    double past = dependence.pastThresholds();
    if (past <= Math.max(4, round.peaks[place.index()])) {
      return Optional.empty();
    }
    Optional<KarpMillerSearch.Growth> alone = growth(place, dependence.highestLevel());
    Optional<String> warning = alone.flatMap(growth -> probe(dependence, growth));
    if (alone.isEmpty() || warning.isPresent() || past > TokenDependence.FAR) {
      return warning;
    }
    KarpMillerSearch.Growth together = alone.get();
    for (Place partner : dependence.partners()) {
      together = growth(partner, (int) past).map(together::and).orElse(together);
    }
    return together.equals(alone.get()) ? warning : probe(dependence, together);
  }

  private Optional<String> probe(TokenDependence dependence, KarpMillerSearch.Growth growth) {
    Place place = dependence.place();
    int level = round.peaks[place.index()];
    // A level that tells nothing may be just where the drift turns.
    for (int unknown = 0; level < growth.highest() && unknown < MOST_UNKNOWN; ) {
      level = (int) Math.min(growth.highest(), dependence.levelAfter(level));
      Outcome outcome = probe(place, growth.gain(), level);
      if (outcome == Outcome.STAYS || outcome == Outcome.SWITCHES) {
        return Optional.of(
            place
                + " was seen with up to "
                + round.peaks[place.index()]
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
      KarpMillerSearch pump = new KarpMillerSearch(lab.compiled, place, startTime(phase, phases));
      growth = pump.fill(round.ends.get(0), level);
      work += pump.work() / 4;
    }
    return growth;
  }

  /** Lengthens the runs from a level until the place is seen to fall, or has had time to. */
  private Outcome probe(Place place, List<Integer> gain, int level) {
    double halfWay = (level - round.peaks[place.index()]) / 2.0;
    double batch = round.observed / (double) round.runs / plan.batches();
    for (long events = FIRST_EVENTS; work < MOST_WORK; events *= 4) {
      Sample sample = play(place, gain, level, events);
      if (findsIrreversible(sample)) {
        return Outcome.SWITCHES;
      }
      if (lab.isOutOfTime()) {
        ranOutOfTime = true;
        return Outcome.UNKNOWN;
      }
      if (sample.invalidAbove > RUNS / 2) {
        return Outcome.STAYS;
      }
      if (sample.rise.count() < RUNS / 2) {
        return Outcome.UNKNOWN;
      }
      if (-sample.rise.mean() >= halfWay || -sample.lateRise.mean() > noise(sample.lateRise)) {
        return Outcome.FALLS;
      }
      boolean rises = sample.lateRise.mean() > noise(sample.lateRise);
      // Where the tokens make the net much faster, as retries do, too little time passes to tell.
      double usual = (double) events * round.timePerEvent();
      boolean isTooShort = sample.time.mean() < usual / 100;
      if (isTooShort && events >= MOST_EVENTS / 16 && sample.rise.mean() < 1) {
        return Outcome.UNKNOWN;
      }
      if (events >= MOST_EVENTS) {
        double enough = Math.min(batch, rises && plan.period() == 0 ? usual / 2048 : usual / 4);
        return sample.time.mean() >= enough && (rises || sample.firings.mean() > ENOUGH_FIRINGS)
            ? Outcome.STAYS
            : Outcome.UNKNOWN;
      }
    }
    return Outcome.UNKNOWN;
  }

  private boolean findsIrreversible(Sample sample) {
    irreversible =
        unseen.stream()
            .filter(each -> sample.reached.contains(each) && equation().isIrreversible(each))
            .findFirst()
            .orElse(null);
    unseen.removeAll(sample.reached);
    return irreversible != null;
  }

  private static double noise(SampleMoments rise) {
    return Math.max(1, STANDARD_ERRORS * rise.standardError());
  }

  private Sample play(Place place, List<Integer> gain, int level, long events) {
    int[] touching =
        lab.net.transitions().stream()
            .filter(
                each ->
                    Stream.concat(each.inputs().stream(), each.outputs().stream())
                        .map(Arc::place)
                        .anyMatch(place::equals))
            .mapToInt(Transition::index)
            .toArray();
    Sample sample = new Sample();
    SimulationContext.Block<Runnable> block =
        (path, run, to) -> {
          int[] start = filled(round.ends.get((int) run % round.ends.size()), place, gain, level);
          double time = startTime((int) run, RUNS);
          path.restart(lab.options.seed(), run);
          path.restore(new Checkpoint(start, time));
          int middle;
          try {
            advance(path, events / 2);
            middle = path.marking()[place.index()];
            advance(path, events / 2);
          } catch (ModelException | AnalysisException e) {
            // A formula need not be valid in a marking that was made up.
            boolean rose = path.marking()[place.index()] > start[place.index()];
            return () -> sample.invalidAbove += rose ? 1 : 0;
          }
          int end = path.marking()[place.index()];
          long firings = IntStream.of(touching).mapToLong(path::count).sum();
          double passed = path.now().value() - time;
          List<Transition> reached = unseen.stream().filter(each -> couldFire(each, path)).toList();
          return () -> {
            sample.reached.addAll(reached);
            sample.rise.add(end - start[place.index()]);
            sample.lateRise.add(end - middle);
            sample.firings.add((double) firings);
            sample.time.add(passed);
          };
        };
    work += RUNS * (events + lab.net.transitions().size());
    lab.play(engine, 0, RUNS, Double.POSITIVE_INFINITY, block, Runnable::run);
    return sample;
  }

  private boolean couldFire(Transition transition, SamplePath path) {
    return path.count(transition.index()) > 0
        || (path.wasEnabled(transition.index()) && lab.compiled.rate(transition).isPresent());
  }

  /**
   * A periodic net runs for a fixed time, so that its busy phases count no more than the others.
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
    return round.clock.late() + plan.period() * phase / phases;
  }

  private int[] filled(int[] marking, Place place, List<Integer> gain, int level) {
    long times = Math.max(0, level - marking[place.index()]) / gain.get(place.index());
    int[] filled = new int[marking.length];
    for (Place each : lab.net.places()) {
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
