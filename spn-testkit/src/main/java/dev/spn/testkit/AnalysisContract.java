package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.service.Options;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Holds an analysis to facts that are known of a sample, and to what JSON can hold. */
public abstract class AnalysisContract {
  private final Analysis analysis;
  private final Path sample;
  private final Map<String, ?> facts;

  /** The suite for an analysis, which must find at least these facts in a model file. */
  protected AnalysisContract(Analysis analysis, Path sample, Map<String, ?> facts) {
    this.analysis = analysis;
    this.sample = sample;
    this.facts = Map.copyOf(facts);
  }

  /** The checks, which JUnit runs. */
  @TestFactory
  public final Stream<DynamicTest> contract() {
    Suite suite = new Suite(Analysis.class, analysis);
    suite.add(
        "it finds the facts of the sample, on any number of threads",
        () ->
            Suite.about(
                sample.toString(),
                () -> {
                  Map<String, Object> found = analyse(suite, suite.spn.read(sample), 1);
                  facts.forEach((key, fact) -> assertEquals(fact, found.get(key), key));
                  assertEquals(
                      found,
                      analyse(suite, suite.spn.read(sample), 3),
                      "no fact may depend on the threads");
                  assertJson(found);
                }));
    suite.add(
        "other nets are analysed, or refused in good order",
        () -> {
          for (ClosedFormCase question : ClosedFormCase.ALL) {
            Suite.about(
                question,
                () ->
                    Suite.unlessRefused(
                            () -> analyse(suite, question.model(suite.spn), 1), reason -> {})
                        .ifPresent(AnalysisContract::assertJson));
          }
        });
    return suite.tests();
  }

  private Map<String, Object> analyse(Suite suite, Model model, int threads) {
    return suite
        .spn
        .study(model, Options.builder().threads(threads).build())
        .analyse(analysis.name())
        .facts();
  }

  private static void assertJson(Object fact) {
    if (fact instanceof Map<?, ?> map) {
      map.keySet().forEach(key -> assertTrue(key instanceof String, key + " is no name"));
      map.values().forEach(AnalysisContract::assertJson);
    } else if (fact instanceof List<?> list) {
      list.forEach(AnalysisContract::assertJson);
    } else {
      assertTrue(
          fact instanceof String || fact instanceof Number || fact instanceof Boolean,
          "JSON cannot hold " + fact);
    }
  }
}
