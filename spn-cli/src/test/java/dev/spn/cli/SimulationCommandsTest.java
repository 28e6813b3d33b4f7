package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationCommandsTest {
  @TempDir Path folder;

  @Test
  void aSimulationShowsItsFiringsAndItsIntervals() {
    assertThat(Outcome.of("simulate examples/policy-prs.spn --confidence 0.99").out())
        .containsPattern("[0-9,]+ firings, 99% confidence")
        .containsPattern("completion +2\\.\\d{3} +\u00b10\\.0\\d\\d +confidence +simulation");
    assertThat(Outcome.of("simulate examples/preemption.spn --format json").out())
        .contains("\"firings\":", "\"value\": 17.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "examples/policy-prs.spn | not exponential; for mrgp, work has the policy prs",
        "examples/mg1.spn | run at once in the marking",
        "examples/mm1.spn | Customers is unbounded",
        "examples/queue.spn --max-states 3 | more than 3"
      })
  void solveTurnsToSimulationAndSaysWhy(String model, String cause) {
    Outcome run = Outcome.of("solve " + model + " --precision 0.1");
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("simulation");
    assertThat(run.err()).contains("simulation is used for", cause);
    assertThat(Outcome.of("solve " + model + " --certify").status()).isEqualTo(3);
    assertThat(Outcome.of("solve " + model + " --solver gth").status()).isEqualTo(3);
  }

  @Test
  void aFailedIterationIsNoReasonToSimulate() {
    Outcome run = Outcome.of("solve examples/manufacturing.spn -p k=8 -O max-iterations=2");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).doesNotContain("simulation is used");
  }

  @Test
  void onlyTheMeasuresThatNeedItAreSimulated() {
    assertThat(
            Outcome.of(
                    "solve examples/retrial.spn -m A -m d=accumulated(up*time,2) -m r=at(up,5)/A")
                .out())
        .containsPattern("A .* gth")
        .containsPattern("d .* simulation")
        .containsPattern("r .* uniformization\\+gth");
  }

  @Test
  void aCrossCheckSaysWhetherEachIntervalHolds() {
    String line =
        "solve examples/retrial.spn -m MTTF -m At --cross-check --confidence 0.9999 --precision"
            + " 0.05";
    assertThat(Outcome.of(line).out())
        .containsPattern("MTTF +4.889116931 +gth .* yes")
        .containsPattern("At at 5 .* yes");
    assertThat(Outcome.of(line + " --format json").out())
        .contains("\"crossCheck\"", "\"holds\": true");

    Outcome biased =
        Outcome.of("solve examples/retrial.spn -m A --cross-check --until 1 --replications 100");
    assertThat(biased.out()).contains("NO");
    assertThat(biased.err()).contains("misses the numerical value of A");
  }

  @Test
  void aTraceHasEachFiringWithTheRunningMeasures() throws IOException {
    Path trace = folder.resolve("path.csv");
    assertThat(
            Outcome.of(
                    "simulate examples/blocking.spn -m earlyDone -m full=average(#BufferB,8)"
                        + " --until 8 --trace "
                        + trace)
                .status())
        .isZero();
    assertThat(Files.readAllLines(trace))
        .containsExactly(
            "time,transition,#InA,#BufferA,#InB,#BufferB,#Once,earlyDone,full",
            "0,,1,1,1,1,1,,",
            "3,empty,1,0,1,0,0,,1",
            "3,early,0,1,1,0,0,3,1",
            "5,late,0,1,0,1,0,3,0.6",
            "8,,0,1,0,1,0,3,0.75");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--precision 0 | above 0",
        "--confidence 95 | such as 0.99",
        "--replications 0 | at least 1",
        "--until 5 --warmup 5 | must end before",
        "--generator lcg | lcg16807",
        "--trace examples/mm1.spn | would overwrite the model"
      })
  void aBadOptionIsNamed(String options, String cause) {
    Outcome run = Outcome.of("simulate examples/mm1.spn " + options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
