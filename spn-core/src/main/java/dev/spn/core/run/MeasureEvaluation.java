package dev.spn.core.run;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.result.Results;
import dev.spn.api.result.Sensitivity;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.core.behaviour.StoppedTransitions;
import dev.spn.core.behaviour.VanishingFailures;
import dev.spn.core.lint.ModelLint;
import dev.spn.core.selection.FailedMeasures;
import dev.spn.core.selection.SolverOffers;
import dev.spn.core.selection.SolverSelection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Answers a net's measures, and holds the answers to the tolerance. A measure that no one solver
 * takes, such as {@code at(up, 5) / steady(up)}, is put together from its queries.
 */
public final class MeasureEvaluation {

  private static final double TIGHTEST_TOLERANCE = 1e-14;

  private final Run run;
  private final Net net;
  private final List<Measure> measures;
  private final Map<Measure, List<Measure>> parts = new LinkedHashMap<>();
  private final Map<Measure, SolverSelection.SolvedMeasure> answers = new HashMap<>();
  private final FailedMeasures failed = new FailedMeasures();

  /** Prepares to evaluate a net's measures. An instance is used once. */
  public MeasureEvaluation(Run run, Net net) {
    this.run = run;
    this.net = net;
    this.measures = measures(net);
  }

  /** The wanted measures of a net, or else its default ones. */
  public static List<Measure> measures(Net net) {
    return net.measures().isEmpty() ? net.defaultMeasures() : net.measures();
  }

  /**
   * The model's lumped net, if it has one. State probabilities need the full net, and a simulation
   * gains nothing from lumping.
   */
  public static Optional<Net> lumped(Model model, Options options) {
    return options.probabilities() || options.solver().equals(Optional.of(Simulator.SOLVER))
        ? Optional.empty()
        : model.lumpedNet();
  }

  /** The net to solve for these values of a model's parameters, checked by the run's compiler. */
  public static Net netAt(Model model, Map<String, Double> parameters, Run run) {
    model.warnings().forEach(run::warn);
    run.service(Cancellation.class).check();
    Model set = model;
    for (Map.Entry<String, Double> setting : parameters.entrySet()) {
      set = set.with(setting.getKey(), setting.getValue());
    }
    Net net = lumped(set, run.options()).orElseGet(set::net);
    run.service(NetCompiler.class).compile(net);
    return net;
  }

  /** Answers every measure, or throws the first failure with the answers of the others. */
  public Results solve() {
    warnOfAssumedTiming(net, run::warn);
    Optional<StateProbabilities> probabilities = run.journal().timed("solve", this::answerAll);
    for (Measure measure : measures) {
      if (!failed.contains(measure)) {
        whyNoNumber(measure, solved(measure)).ifPresent(why -> failed.add(measure, why));
      }
    }
    warnOfBehaviour(
        run,
        net,
        measures,
        measure ->
            failed.contains(measure)
                ? Optional.empty()
                : Optional.of(solved(measure).answer().estimates()));
    List<Measure> answered = measures.stream().filter(each -> !failed.contains(each)).toList();
    failed.warn(!answered.isEmpty(), run::warn);
    Optional<RuntimeException> failure = failed.first();
    if (failure.isPresent() && answered.isEmpty()) {
      throw failure.get();
    }
    Results results = results(answered, probabilities);
    if (failure.isPresent()) {
      PartialOutcome.attach(failure.get(), results.warnings(), results);
      throw failure.get();
    }
    return results;
  }

  /**
   * Gives the warnings on a net's behaviour for a sensitivity analysis, whose rows hold the values
   * of the measures.
   */
  public static void warnOfBehaviour(Run run, Net net, List<Sensitivity> rows) {
    warnOfBehaviour(run, net, measures(net), measure -> Optional.of(valuesAmong(rows, measure)));
  }

  private static List<Estimate> valuesAmong(List<Sensitivity> rows, Measure measure) {
    List<Sensitivity> own =
        rows.stream().filter(row -> row.measure().equals(measure.name())).toList();
    return own.stream()
        .filter(row -> row.parameter().equals(own.get(0).parameter()))
        .map(Sensitivity::value)
        .toList();
  }

  /** These warnings are given for failed measures too, since they may explain the failure. */
  private static void warnOfBehaviour(
      Run run,
      Net net,
      List<Measure> measures,
      Function<Measure, Optional<List<Estimate>>> answers) {
    CompiledNet compiled = run.service(NetCompiler.class).compile(net);
    List<int[]> recurrent = run.journal().takeRecurrent();
    if (!recurrent.isEmpty()) {
      StoppedTransitions.warning(compiled, recurrent).ifPresent(run::warn);
    }
    VanishingFailures vanishing = new VanishingFailures(compiled, run::warn);
    measures.forEach(measure -> vanishing.check(measure, answers.apply(measure)));
  }

  private Results results(List<Measure> answered, Optional<StateProbabilities> probabilities) {
    Map<String, Answer> byName = new LinkedHashMap<>();
    Map<String, String> solvers = new LinkedHashMap<>();
    for (Measure measure : answered) {
      byName.put(measure.name(), solved(measure).answer());
      solvers.put(measure.name(), solved(measure).solver());
    }
    warnOfWideBounds(byName);
    Set<String> used = new HashSet<>(solvers.values());
    used.addAll(run.stepSelection().used());
    new ModelLint(run, run.registry(), net).warn(answered, byName, used);
    if (run.options().master().isPresent() && !run.taskSender().hasCluster()) {
      run.warn("all was done on this machine: a cluster takes only sweeps and long simulations");
    }
    return new NetResults(
        net,
        Collections.unmodifiableMap(byName),
        Collections.unmodifiableMap(solvers),
        run.journal().counts(),
        run.journal().takeFirings(),
        probabilities,
        run.warnings(),
        run.seconds());
  }

  private Optional<StateProbabilities> answerAll() {
    SolverOffers offers = new SolverOffers(run.registry(), run, net);
    List<Measure> wanted = new ArrayList<>(measures);
    if (run.options().probabilities()) {
      wanted.add(Measure.probabilities(run.options().probabilitiesTime()));
    }
    SolverSelection selection = new SolverSelection(net, run, failed);
    answers.putAll(selection.run(solvableUnits(wanted, offers), offers));
    parts.keySet().stream()
        .filter(measure -> !failed.contains(measure))
        .forEach(measure -> combine(measure, offers));
    if (run.options().probabilities()
        && failed.first().isEmpty()
        && selection.probabilities().isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "the solver gives no state probabilities",
          "choose another with --solver, or leave out --probabilities");
    }
    return selection.probabilities();
  }

  /** Each measure that a solver takes whole, and the parts of the others. */
  private List<Measure> solvableUnits(List<Measure> wanted, SolverOffers offers) {
    List<Measure> solvableUnits = new ArrayList<>();
    List<Measure> accepted = new ArrayList<>();
    List<Measure> refused = new ArrayList<>();
    for (Measure measure : wanted) {
      boolean split = !offers.hasBid(measure) && measure.queries().size() > 1;
      List<Measure> pieces = split ? measure.parts() : List.of(measure);
      // A simulation must see the whole measure, to know how precise each part has to be.
      if (split && offers.hasFallback(measure) && !pieces.stream().allMatch(offers::hasBid)) {
        split = false;
        pieces = List.of(measure);
      }
      boolean taken =
          pieces.stream().allMatch(piece -> offers.hasBid(piece) || offers.hasFallback(piece));
      (taken ? accepted : refused).add(measure);
      solvableUnits.addAll(pieces);
      if (split) {
        parts.put(measure, pieces);
      }
    }
    if (!refused.isEmpty()) {
      throw offers.refusal(refused, accepted);
    }
    return solvableUnits;
  }

  /**
   * Puts a measure together from its parts. If cancellation between them loses the tolerance, they
   * are solved once more, to a tolerance that is tighter by the factor lost.
   */
  private void combine(Measure measure, SolverOffers offers) {
    List<Measure> pieces = Objects.requireNonNull(parts.get(measure));
    double tolerance = run.options().tolerance();
    double error = SolverSelection.numericalError(fromParts(measure, pieces));
    if (error > tolerance) {
      double tighter = Math.max(TIGHTEST_TOLERANCE, tolerance * (tolerance / error) / 10);
      Context strict = run.with(run.options().toBuilder().tolerance(tighter).build());
      answers.putAll(new SolverSelection(net, strict, failed).run(pieces, offers));
    }
    String solvers =
        pieces.stream()
            .map(piece -> solved(piece).solver())
            .distinct()
            .collect(Collectors.joining("+"));
    answers.put(measure, new SolverSelection.SolvedMeasure(fromParts(measure, pieces), solvers));
  }

  private Answer fromParts(Measure measure, List<Measure> pieces) {
    return measure.answer(
        query -> solved(pieces.get(measure.queries().indexOf(query))).answer().estimates());
  }

  private SolverSelection.SolvedMeasure solved(Measure measure) {
    return Objects.requireNonNull(answers.get(measure));
  }

  private static Optional<AnalysisException> whyNoNumber(
      Measure measure, SolverSelection.SolvedMeasure solved) {
    for (Estimate estimate : solved.answer().estimates()) {
      if (estimate.lower() == Double.NEGATIVE_INFINITY
          && estimate.upper() == Double.POSITIVE_INFINITY
          && !Double.isNaN(estimate.value())
          && (estimate.accuracy() != Accuracy.CONFIDENCE || Double.isInfinite(estimate.value()))) {
        return Optional.of(
            new AnalysisException(
                AnalysisException.Reason.UNDEFINED,
                "the measure "
                    + Names.quote(measure.name())
                    + " has no bounds, as "
                    + solved.solver()
                    + " computes it",
                "look for a divisor that cannot be told from 0 in " + measure.expression()));
      }
      if (Double.isNaN(estimate.value()) || Double.isNaN(estimate.error())) {
        return Optional.of(
            new AnalysisException(
                AnalysisException.Reason.UNDEFINED,
                "the measure "
                    + Names.quote(measure.name())
                    + " is not a number, as "
                    + solved.solver()
                    + " computes it",
                "look for 0/0, or the log or root of a negative number, in "
                    + measure.expression()));
      }
    }
    return Optional.empty();
  }

  private void warnOfWideBounds(Map<String, Answer> byName) {
    List<String> wide = new ArrayList<>();
    byName.forEach(
        (name, answer) ->
            answer.estimates().stream()
                .filter(
                    estimate ->
                        SolverSelection.numericalError(new Answer.Single(estimate))
                            > run.options().tolerance())
                .mapToDouble(Estimate::error)
                .max()
                .ifPresent(
                    error -> wide.add(String.format(Locale.ROOT, "%s (+/- %.1e)", name, error))));
    if (!wide.isEmpty()) {
      run.warn(
          "the relative tolerance of "
              + Names.number(run.options().tolerance())
              + " was not reached, so the bounds are wider for "
              + Names.some(wide)
              + (measures.stream().anyMatch(MeasureEvaluation::isComplement)
                  ? "; a small value keeps its digits if asked for directly: steady(!up), not 1 -"
                      + " steady(up)"
                  : ""));
    }
  }

  private static boolean isComplement(Measure measure) {
    return measure.expression() instanceof Expression.Operation operation
        && operation.operator() == Operator.SUBTRACT
        && operation.operands().get(0).equals(new Expression.Constant(1));
  }

  /** Warns of the transitions whose timing the model does not give. */
  public static void warnOfAssumedTiming(Net net, Consumer<String> warnings) {
    List<String> untimed = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      if (!transition.isImmediate() && transition.delay().orElseThrow().assumed()) {
        untimed.add(transition.toString());
      }
    }
    if (!untimed.isEmpty()) {
      warnings.accept(
          "the model gives no timing for " + Names.some(untimed) + ", so exp(1) is assumed");
    }
  }
}
