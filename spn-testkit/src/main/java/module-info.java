/** Contract suites that the author of a plugin extends. */
module dev.spn.testkit {
  requires transitive dev.spn.api;
  requires transitive org.junit.jupiter.api;
  requires dev.spn.core;

  exports dev.spn.testkit;
}
