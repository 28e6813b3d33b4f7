package org.example.spn;

import java.nio.file.Path;

import dev.spn.testkit.ImporterContract;

class ChainImporterTest extends ImporterContract {
  ChainImporterTest() {
    super(new ChainImporter(), Path.of("weather.chain"), "steady(#Rain)", 0.25);
  }
}
