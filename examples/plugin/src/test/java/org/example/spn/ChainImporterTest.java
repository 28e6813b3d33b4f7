package org.example.spn;

import dev.spn.testkit.ImporterContract;
import java.nio.file.Path;

class ChainImporterTest extends ImporterContract {
  ChainImporterTest() {
    super(new ChainImporter(), Path.of("weather.chain"), "steady(#Rain)", 0.25);
  }
}
