package dev.spn.cpn;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The connectives beyond and, or, not and xor, on two events with the chances 0.1 and 0.3. */
class OpenPsaConnectivesTest {
  @ParameterizedTest
  @CsvSource({
    "nand, '', 0.97",
    "nor, '', 0.63",
    "iff, '', 0.66",
    "imply, '', 0.93",
    "cardinality, min=\"1\" max=\"1\", 0.34",
    "cardinality, min=\"0\" max=\"1\", 0.97",
    "cardinality, min=\"1\" max=\"2\", 0.37"
  })
  void aConnectiveHasTheProbabilityOfItsTruthTable(String name, String bounds, double truth) {
    String tree =
        """
        <opsa-mef>
          <define-gate name="top">
            <%1$s %2$s><basic-event name="a"/><basic-event name="b"/></%1$s>
          </define-gate>
          <define-basic-event name="a"><float value="0.1"/></define-basic-event>
          <define-basic-event name="b"><float value="0.3"/></define-basic-event>
        </opsa-mef>
        """
            .formatted(name, bounds);

    Models.assertClose(Models.probability(Models.cutSets(Models.read("tree.xml", tree))), truth);
  }
}
