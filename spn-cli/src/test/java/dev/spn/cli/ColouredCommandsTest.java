package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ColouredCommandsTest {
  /** A token goes round three seats, but never from the last to the first. */
  private static final String SYMMETRIC =
      """
      <pnml><net id="ring" type="http://www.pnml.org/version-2009/grammar/symmetricnet">
      <declaration><structure><declarations>
        <namedsort id="s" name="Seat"><cyclicenumeration>
          <feconstant id="c1" name="a"/><feconstant id="c2" name="b"/><feconstant id="c3" name="c"/>
        </cyclicenumeration></namedsort>
        <variabledecl id="v" name="x"><usersort declaration="s"/></variabledecl>
      </declarations></structure></declaration>
      <page id="page">
        <place id="P"><type><structure><usersort declaration="s"/></structure></type>
          <hlinitialMarking><structure><numberof>
            <subterm><numberconstant value="2"/></subterm>
            <subterm><useroperator declaration="c1"/></subterm>
          </numberof></structure></hlinitialMarking></place>
        <transition id="move"><condition><structure><inequality>
          <subterm><variable refvariable="v"/></subterm>
          <subterm><useroperator declaration="c3"/></subterm>
        </inequality></structure></condition></transition>
        <arc id="in" source="P" target="move">
          <hlinscription><structure><variable refvariable="v"/></structure></hlinscription></arc>
        <arc id="out" source="move" target="P"><hlinscription><structure>
          <successor><subterm><variable refvariable="v"/></subterm></successor>
        </structure></hlinscription></arc>
      </page></net></pnml>
      """;

  @TempDir Path folder;

  @Test
  void aSymmetricNetIsUnfoldedAndKeepsItsColoursNames() throws IOException {
    Path file = Files.writeString(folder.resolve("ring.pnml"), SYMMETRIC);

    Outcome run = Outcome.of("solve " + file + " --format csv -m 'atEnd=steady(#P(c))'");

    assertThat(run.out()).containsPattern("atEnd,,?2(\\.0)?,");
    assertThat(Outcome.of("states " + file + " --format json").out()).contains("\"tangible\": 6");
  }

  @Test
  void aTermThatIsNotSupportedIsNamed() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("ring.pnml"), SYMMETRIC.replace("successor", "partitionelementof"));

    Outcome run = Outcome.of("states " + file);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("ring.pnml:21:", "<partitionelementof> is not supported");
  }

  @Test
  void theWalkThroughThePlantShowsTheRealOutput() throws IOException {
    Path root = Path.of(System.getProperty("examples")).getParent();

    assertThat(Files.readString(root.resolve("docs/block-diagrams.md")))
        .contains(Outcome.of("solve examples/plant.rbd").out())
        .contains(Outcome.of("cutsets examples/plant.rbd").out());
  }

  @Test
  void aPlainNetHasNoCutSets() {
    Outcome run = Outcome.of("cutsets examples/queue.spn");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("block diagram");
  }
}
