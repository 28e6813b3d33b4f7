package org.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.ImmutableList;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AvailabilityTest {
  private static final String UNIT =
      """
      param lambda = 1
      place Up = 1, Down
      transition fail: Up -> Down @ exp(lambda)
      transition repair: Down -> Up @ exp(2)
      measure A = steady(#Up)
      """;

  @TempDir Path folder;
  private final Spn spn = Spn.load();

  @Test
  void itSolves() throws Exception {
    assertEquals(
        0.8, Availability.of(Files.writeString(folder.resolve("unit.spn"), UNIT)).value(), 1e-12);
  }

  @Test
  void itBorrowsThreadsAndServices() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    Future<Results> results = Availability.inBackground(spn.parse(UNIT), pool, folder, text -> {});

    assertEquals(2.0 / 3, results.get().get("A").value(), 1e-12);
    assertThrows(
        CancellationException.class,
        () -> Availability.stoppingWhen(() -> true).solve(spn.parse(UNIT)));
    pool.shutdown();
  }

  @Test
  void itGetsTheGuavaThatSpnIsTestedWith() throws Exception {
    Path jar =
        Path.of(ImmutableList.class.getProtectionDomain().getCodeSource().getLocation().toURI());

    assertEquals(
        "guava-" + System.getProperty("tested.guava") + ".jar", jar.getFileName().toString());
  }

  @Test
  void theOtherModulesAreAbsentAndNamed() {
    Model model = spn.parse(UNIT);

    Absence.assertOnly("spn-api", "spn-core", "spn-solvers");
    Absence.assertNames("spn-sim", () -> spn.simulate(model));
    Absence.assertNames(
        "spn-sim", () -> spn.solve(spn.parse(UNIT.replace("exp(2)", "weibull(2, 1) policy prs"))));
    Absence.assertNames("spn-cpn", () -> spn.parse("colour C = {a} place P: C"));
    Absence.assertNames(
        "spn-cpn", () -> spn.read(Source.of("a.rbd", "param a = 1 unit A {}"), Options.defaults()));
    Absence.assertNames(
        "spn-io-pnml", () -> spn.read(Source.of("a.pnml", "<pnml/>"), Options.defaults()));
    Absence.assertNames("spn-io-tools", () -> spn.write(model, folder.resolve("unit.prism")));
    Absence.assertNames(
        "spn-spark", () -> spn.solve(model, Options.builder().master("local").build()));
  }
}
