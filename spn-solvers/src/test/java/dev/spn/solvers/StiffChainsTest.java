package dev.spn.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * On random stiff chains, the truth lies within the bounds of every solver that gives an answer.
 */
class StiffChainsTest {
  private final Spn spn = Spn.load();

  @Property(tries = 250, seed = "4")
  void longRunMeasuresAndMttfHoldTheTruth(@ForAll long seed, @ForAll boolean certify) {
    Random random = new Random(seed);
    RandomChain chain = new RandomChain(random, 1 + random.nextInt(18));
    Map<String, BigDecimal> truths = new LinkedHashMap<>();
    longRunMeasures(chain).forEach((text, measure) -> truths.put(text, measure.apply(chain)));
    Model model = model(chain, truths.keySet());
    for (String solver : List.of("auto", "gth", "levels", "iterative", "lu")) {
      solve(model, chain, truths.keySet(), Options.builder().solver(solver).certify(certify))
          .ifPresent(
              results ->
                  truths.forEach(
                      (text, truth) ->
                          assertHolds(results.get(text), limit(truth), solver, text, chain)));
    }
  }

  @Property(tries = 120, seed = "5")
  void transientMeasuresHoldTheTruth(@ForAll long seed) {
    Random random = new Random(seed);
    RandomChain chain = new RandomChain(random, 1 + random.nextInt(14));
    Map<String, BigDecimal> truths = new LinkedHashMap<>();
    double time = time(random);
    transientMeasures(time, random)
        .forEach((text, measure) -> truths.put(text, measure.apply(chain)));
    Model model = model(chain, truths.keySet());
    for (String solver :
        List.of("auto", "uniformization", "chebyshev", "squaring", "implicit", "laplace")) {
      // Named, these would take their time over up to 1e8 jumps.
      if (List.of("uniformization", "chebyshev").contains(solver)
          && time * chain.totalRate() > 1e6) {
        continue;
      }
      solve(model, chain, truths.keySet(), Options.builder().solver(solver))
          .ifPresent(
              results ->
                  truths.forEach(
                      (text, truth) ->
                          assertHolds(
                              results.get(text), truth.doubleValue(), solver, text, chain)));
    }
  }

  @Property(tries = 80, seed = "6")
  void derivativesHoldTheTruth(@ForAll long seed) {
    Random random = new Random(seed);
    RandomChain chain = new RandomChain(random, 1 + random.nextInt(12));
    Map<String, Function<RandomChain, BigDecimal>> measures = longRunMeasures(chain);
    measures.values().removeIf(measure -> Double.isInfinite(limit(measure.apply(chain))));
    measures.putAll(transientMeasures(time(random), random));
    Sensitivities found =
        spn.study(model(chain, measures.keySet()), Options.defaults()).sensitivities();
    measures.forEach(
        (text, measure) -> {
          Estimate slope = found.get(text, "a").derivative();
          double size = Math.abs(measure.apply(chain).doubleValue());
          double slack = 1e-27 * size + 1e-150;
          assertThat(chain.derivative(measure))
              .as("%s of%n%s", text, chain)
              .isBetween(slope.lower() - slack, slope.upper() + slack);
          if (!text.contains("(f") || Arrays.stream(chain.reward).allMatch(value -> value >= 0)) {
            assertThat(slope.error())
                .as("%s of%n%s", text, chain)
                .isLessThanOrEqualTo(1e-6 * (size + Math.abs(slope.value())) + 1e-200);
          }
        });
  }

  private static Map<String, Function<RandomChain, BigDecimal>> longRunMeasures(RandomChain chain) {
    Map<String, Function<RandomChain, BigDecimal>> measures = new LinkedHashMap<>();
    measures.put("steady(f)", c -> c.steady(c.reward));
    measures.put("steady(!up)", c -> c.steady(c.down()));
    measures.put("mttf(up)", RandomChain::mttf);
    if (limit(chain.failureFrequency()) > 0) {
      MathContext digits = new MathContext(100);
      measures.put("mut(up)", c -> c.steady(c.up).divide(c.failureFrequency(), digits));
      measures.put("mdt(up)", c -> c.steady(c.down()).divide(c.failureFrequency(), digits));
      measures.put("mtbf(up)", c -> BigDecimal.ONE.divide(c.failureFrequency(), digits));
    }
    return measures;
  }

  private static double time(Random random) {
    return Math.pow(10, -3 + 10 * random.nextDouble());
  }

  private static Map<String, Function<RandomChain, BigDecimal>> transientMeasures(
      double time, Random random) {
    double earlier = time * random.nextDouble();
    Map<String, Function<RandomChain, BigDecimal>> measures = new LinkedHashMap<>();
    measures.put("at(f, " + time + ")", c -> c.at(time, c.reward, false));
    measures.put("accumulated(!up, " + earlier + ")", c -> c.accumulated(earlier, c.down()));
    measures.put("reliability(up, " + earlier + ")", c -> c.at(earlier, c.up, true));
    measures.put("unreliability(up, " + time + ")", c -> c.at(time, c.down(), true));
    return measures;
  }

  private static double limit(BigDecimal discounted) {
    double value = discounted.doubleValue();
    return value > 1e140 ? Double.POSITIVE_INFINITY : Math.abs(value) < 1e-140 ? 0 : value;
  }

  private Model model(RandomChain chain, Set<String> measures) {
    return spn.parse(
        chain
            + measures.stream()
                .map(text -> "measure \"" + text + "\" = " + text + "\n")
                .collect(Collectors.joining()));
  }

  /** Only the solvers that are not made for stiff chains may give up. */
  private Optional<Results> solve(
      Model model, RandomChain chain, Set<String> measures, Options.Builder options) {
    String solver = options.build().solver().orElse("auto");
    try {
      Results results = spn.solve(model, options.build());
      Statistics.label(solver)
          .collect(true)
          .coverage(answers -> answers.check(true).percentage(share -> share > 60));
      return Optional.of(results);
    } catch (AnalysisException e) {
      assertThat(solver).as("%s on%n%s%s", e, chain, measures).isIn("lu", "laplace");
      Statistics.label(solver).collect(false);
      return Optional.empty();
    }
  }

  private static void assertHolds(
      Estimate estimate, double truth, String solver, String text, RandomChain chain) {
    Supplier<String> context = () -> solver + ", " + text + " = " + estimate + " of\n" + chain;
    double slack =
        Double.isFinite(truth) ? Math.ulp(truth) + 1e-40 * (text.contains("(f") ? 1 : 0) : 0;
    assertThat(truth).as(context).isBetween(estimate.lower() - slack, estimate.upper() + slack);
    boolean cancels =
        text.contains("(f") && Arrays.stream(chain.reward).anyMatch(value -> value < 0);
    if (!cancels && truth > 1e-200 && !List.of("laplace", "chebyshev").contains(solver)) {
      assertThat(estimate.relativeError()).as(context).isLessThanOrEqualTo(1e-9);
    }
  }
}
