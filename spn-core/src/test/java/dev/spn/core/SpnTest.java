package dev.spn.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpnTest {
  private static final String MODEL = "place P measure a = steady(#P), b = mttf(#P == 0)";

  @TempDir Path folder;

  private static Solver solver(
      String name, Function<Measure, Offer> offer, Supplier<Estimate> answer) {
    Solver solver = mock(Solver.class);
    when(solver.name()).thenReturn(name);
    when(solver.description()).thenReturn("a mock");
    when(solver.assess(any(), any(), any())).thenAnswer(call -> offer.apply(call.getArgument(1)));
    when(solver.solve(any(), any(), any()))
        .thenAnswer(
            call ->
                Solution.of(
                    call.<List<Measure>>getArgument(1).stream()
                        .map(m -> new Answer.Single(answer.get()))
                        .toList()));
    return solver;
  }

  private static Solver bidder(String name, double cost) {
    return solver(name, measure -> new Offer.Bid(cost), () -> Estimate.exact(cost));
  }

  private static Solver failing(String name, AnalysisException.Reason reason) {
    return solver(
        name,
        measure -> new Offer.Bid(0),
        () -> {
          throw new AnalysisException(reason, name + " broke down", "try again");
        });
  }

  private static Results solve(Options options, Solver... solvers) {
    Spn spn = Spn.load(solvers);
    return spn.solve(spn.parse(MODEL), options);
  }

  @Test
  void eachMeasureGoesToTheCheapestSolverThatTakesIt() {
    Solver picky =
        solver(
            "picky",
            m -> m.name().equals("a") ? new Offer.Bid(1) : new Offer.Refusal("no"),
            () -> Estimate.exact(1));

    Results results = solve(Options.defaults(), bidder("dear", 9), picky);

    assertThat(results.solvers()).containsExactly(Map.entry("a", "picky"), Map.entry("b", "dear"));
    assertThat(results.get("b").value()).isEqualTo(9);
  }

  @Test
  void autoMovesOnWhenAMethodFailsButNotWhenThereIsNoAnswer() {
    Solver spare = bidder("spare", 9);

    assertThat(
            solve(
                    Options.defaults(),
                    failing("first", AnalysisException.Reason.METHOD_FAILED),
                    spare)
                .solvers())
        .containsEntry("a", "spare");
    assertThatThrownBy(
            () ->
                solve(
                    Options.defaults(),
                    failing("first", AnalysisException.Reason.UNDEFINED),
                    spare))
        .hasMessageContaining("first broke down");
  }

  @Test
  void autoMovesOnFromWideBoundsAndCertifyTakesOnlyProofs() {
    Solver wide =
        solver(
            "wide",
            measure -> new Offer.Bid(1),
            () -> Estimate.within(1, 1e-3, Accuracy.ESTIMATED));
    Solver sharp =
        solver(
            "sharp",
            measure -> new Offer.Bid(2),
            () -> Estimate.within(1, 1e-12, Accuracy.ESTIMATED));
    Options certify = Options.builder().certify(true).build();

    assertThat(solve(Options.defaults(), wide, sharp).solvers()).containsEntry("a", "sharp");
    assertThat(solve(certify, sharp, bidder("proof", 3)).solvers()).containsEntry("a", "proof");
    assertThatThrownBy(() -> solve(certify, sharp)).hasMessageContaining("not proved");
  }

  @Test
  void whenAllMethodsFailEachReasonIsGiven() {
    AnalysisException.Reason failed = AnalysisException.Reason.METHOD_FAILED;

    assertThatThrownBy(() -> solve(Options.defaults(), failing("x", failed), failing("y", failed)))
        .hasMessageContainingAll("x broke down", "y broke down");
  }

  @Test
  void aSolverOnRequestRunsOnlyWhenNamed() {
    Solver rough = solver("rough", measure -> new Offer.OnRequest(), () -> Estimate.exact(7));

    assertThatThrownBy(() -> solve(Options.defaults(), rough)).hasMessageContaining("--solver");
    verify(rough, never()).solve(any(), any(), any());
    assertThat(solve(Options.builder().solver("rough").build(), rough).get("a").value())
        .isEqualTo(7);
  }

  @Test
  void wideBoundsAreWarnedOfAndNaNIsRefused() {
    Solver wide =
        solver(
            "wide",
            measure -> new Offer.Bid(1),
            () -> Estimate.within(1, 1e-3, Accuracy.ESTIMATED));
    Solver lost = solver("lost", measure -> new Offer.Bid(1), () -> Estimate.exact(Double.NaN));

    assertThat(solve(Options.defaults(), wide).warnings())
        .singleElement()
        .asString()
        .contains("tolerance");
    assertThat(solve(Options.builder().tolerance(0.01).build(), wide).warnings()).isEmpty();
    assertThatThrownBy(() -> solve(Options.defaults(), lost)).hasMessageContaining("not a number");
  }

  @Test
  void aMissingModuleIsNamed() {
    Spn spn = Spn.load();
    Study study = spn.study(spn.parse(MODEL), Options.defaults());

    assertThatThrownBy(study::stateSpace).hasMessageContaining("add dev.spn:spn-solvers");
    assertThatThrownBy(study::solve).hasMessageContaining("add dev.spn:spn-solvers");
  }

  @Test
  void anOptionThatNoPluginTakesIsRefused() {
    assertThatThrownBy(
            () -> solve(Options.builder().pluginOption("depht", "1").build(), bidder("s", 1)))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("depht");
  }

  @Test
  void anOutsideDistributionIsReadByName() {
    Distribution pareto = mock(Distribution.class);
    when(pareto.name()).thenReturn("pareto");
    when(pareto.description()).thenReturn("a mock");
    when(pareto.parameters()).thenReturn(List.of("shape"));
    when(pareto.whyInvalid(0.5)).thenReturn(Optional.of("it has no mean"));
    Spn spn = Spn.load(pareto);

    assertThat(
            spn.parse("place P transition t: -> P @ pareto(2)")
                .net()
                .transitions()
                .get(0)
                .delay()
                .orElseThrow())
        .hasToString("pareto(2)");
    assertThatThrownBy(() -> spn.parse("place P transition t: -> P @ pareto(0.5)"))
        .hasMessageContaining("it has no mean");
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNoOther() throws IOException {
    Exporter broken = mock(Exporter.class);
    when(broken.name()).thenReturn("spn");
    when(broken.description()).thenReturn("a mock");
    when(broken.extensions()).thenReturn(List.of("spn"));
    doAnswer(
            call -> {
              call.<OutputStream>getArgument(1).write(new byte[1 << 20]);
              throw new IOException("disk full");
            })
        .when(broken)
        .write(any(), any(), any());
    Spn spn = Spn.load(broken);
    Path file = Files.writeString(folder.resolve("old.spn"), MODEL);

    assertThatThrownBy(() -> spn.write(spn.read(file), file))
        .hasMessageContainingAll("old.spn", "disk full");

    assertThat(file).hasContent(MODEL);
    assertThat(folder.toFile().list()).containsExactly("old.spn");
  }
}
