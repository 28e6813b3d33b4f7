package org.example;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConverterTest {
  private static final String NET = "transition t: 2*P -> @ exp(3)";

  @Test
  void aNetComesBackFromPnml(@TempDir Path folder) throws IOException {
    Converter.convert(
        Files.writeString(folder.resolve("a.spn"), "place P = 2 " + NET), folder.resolve("b.pnml"));
    Converter.convert(folder.resolve("b.pnml"), folder.resolve("c.spn"));

    assertTrue(Files.readString(folder.resolve("b.pnml")).contains("<pnml"));
    assertTrue(Files.readString(folder.resolve("c.spn")).contains(NET));
  }

  @Test
  void theOtherModulesAreAbsentAndNamed() {
    Spn spn = Spn.load();

    Absence.assertOnly("spn-api", "spn-core", "spn-io-pnml");
    Absence.assertNames("spn-solvers", () -> spn.solve(spn.parse("place P = 2 " + NET)));
  }
}
