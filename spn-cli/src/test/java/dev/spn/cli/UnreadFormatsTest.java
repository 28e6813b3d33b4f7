package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files of tools that no importer reads, with all the importers loaded. A ~ is a line's end. */
class UnreadFormatsTest {
  private static final Spn SPN = Spn.load();

  private static void read(String name, String text) {
    SPN.read(Source.of(name, text.replace('~', '\n')), Options.defaults());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "CPN Tools | n.cpn | <?xml version='1.0'?>~<!DOCTYPE"
            + " workspaceElements>~<workspaceElements/>",
        "TAPAAL | n.tapn | <pnml><net id='n'><place id='p' invariant='&lt; inf'"
            + " initialMarking='1'/></net></pnml>",
        "TAPAAL | n.xml | <pnml><shared-place name='p' invariant='&lt; inf'/><net id='a'/><net"
            + " id='b'/></pnml>",
        "Snoopy | n.spn | <?xml version='1.0'?>~<Snoopy version='2'/>",
        "Snoopy | n.xpn | <Snoopy version='2'/>",
        "Snoopy | n.andl | /* a net */~// of ours~gspn [n]~{~places:~}",
        "Snoopy | n.candl | colspn [n] {~}",
        "TINA | n.net | net n~tr t [0,w[ p -> q~pl p (1)",
        "TINA | n.net | # a net~pl p (1)",
        "TINA | n.ndr | p 10.0 20.0 p 1 n~t 30.0 20.0 t 0 w n~e p t 1 n~h n",
        "TINA | n.tpn | load a.ndr~dup~merge 2"
      })
  void theToolIsNamed(String tool, String name, String text) {
    assertThatThrownBy(() -> read(name, text))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("a file of " + tool + ",");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "n.spn ; net n~pl P = 1~transition t: P -> P",
        "n.net ; |0|~pl is a comment~|~f 1",
        "n.pnml ; <pnml><net><place id='TAPAAL' initialMarking='1'/></net></pnml>"
      })
  void aFaultyFileOfAFormatThatIsReadKeepsItsOwnError(String name, String text) {
    assertThatThrownBy(() -> read(name, text))
        .isInstanceOf(ModelException.class)
        .hasMessageNotContaining("a file of");
  }
}
