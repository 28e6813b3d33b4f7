package dev.spn.pnml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PnmlTest {
  private static final String DRAWN =
      """
      <page id="outer">
        <arc id="a1" source="again" target="t"><inscription><text> 2 </text></inscription>
          <graphics><position x="5" y="6"/><position x="7.5" y="-8"/></graphics></arc>
        <referencePlace id="again" ref="once"/>
        <page id="inner">
          <place id="p"><name><text>Stock</text></name><initialMarking><text>4</text></initialMarking>
            <graphics><position x="10" y="20.25"/></graphics>
            <toolspecific tool="other" version="1"><place id="not-a-place"/></toolspecific></place>
          <referenceTransition id="rt" ref="t"/>
          <place id="q"/>
          <arc id="a2" source="rt" target="q"/>
          <arc id="a3" source="q" target="t"><type value="inhibitor"/><graphics><position x="1" y="2"/></graphics></arc>
        </page>
        <referencePlace id="once" ref="p"/>
        <transition id="t"><graphics><position x="30" y="40"/></graphics></transition>
      </page>
      """;

  private final Spn spn = Spn.load();

  @TempDir Path folder;

  private static String document(String nets) {
    return "<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">\n" + nets + "</pnml>";
  }

  private Model read(String content) {
    return spn.read(
        Source.of("n.pnml", document("<net id=\"n\">" + content + "</net>")), Options.defaults());
  }

  private Path written(Model model, String name) {
    spn.write(model, folder.resolve(name));
    return folder.resolve(name);
  }

  private String text(Model model) throws IOException {
    return Files.readString(written(model, "text.spn"));
  }

  @Test
  void pagesAndReferencesFlattenToOneNet() throws IOException {
    assertThat(text(read(DRAWN)))
        .contains("place Stock = 4\nplace q\n", "transition t: 2*Stock -> q @ exp(1) unless q\n");
  }

  @Test
  void positionsBendsAndMissingTimingSurviveARoundTrip() {
    Model reread = spn.read(written(read(DRAWN), "out.pnml"));

    Layout layout = reread.attachment(Layout.class).orElseThrow();
    assertThat(layout).isEqualTo(read(DRAWN).attachment(Layout.class).orElseThrow());
    assertThat(layout.places()).containsEntry("Stock", new Layout.Point(10, 20.25));
    assertThat(layout.bends())
        .hasSize(2)
        .containsValue(List.of(new Layout.Point(5, 6), new Layout.Point(7.5, -8)));
    assertThat(reread.net().transitions().get(0).delay().orElseThrow().assumed()).isTrue();
  }

  @Test
  void everyExampleSurvivesARoundTrip() throws IOException {
    try (Stream<Path> examples = Files.list(Path.of(System.getProperty("examples")))) {
      for (Path example : examples.filter(file -> file.toString().endsWith(".spn")).toList()) {
        Model model = spn.read(example);
        assertThat(text(spn.read(written(model, "out.pnml")))).isEqualTo(text(model));
      }
    }
  }

  @Test
  void everyClauseAndAnyNameSurviveARoundTrip() throws IOException {
    Model model =
        spn.parse(
            """
            net " <&> "
            param "a\\u0009b" = 0, n = 2
            place "</pnml>]]>" = n capacity 2*n, " padded ", "", same, "bell\\u0007", 倉庫 = "a\\u0009b"
            transition same: 0*same + "a\\u0009b"*"" -> (#same)*" padded " + 3*倉庫 @ normal(n, 1) when #same < 2 && time > 0
              unless n*"bell\\u0007" weight 2 priority 3 servers n policy pri blocking after resets "a -> b", same seed 9
            transition "a -> b": -> @ immediate
            measure "m \\"1\\"" = at(#"", range(0, n, 0.5))
            """);

    assertThat(text(spn.read(written(model, "out.pnml")))).isEqualTo(text(model));
  }

  @Test
  void otherToolsSeeThePlainNetAndTheUserIsToldWhatTheyMiss() throws IOException {
    Path file = folder.resolve("out.pnml");

    List<String> warnings =
        spn.write(
            spn.parse("param n = 3 place P = n capacity 9 transition t: n*P -> @ exp(2)"), file);

    Files.writeString(file, Files.readString(file).replace("dev.spn", "someone-else"));
    assertThat(text(spn.read(file))).contains("place P = 3\n", "transition t: 3*P -> @ exp(1)\n");
    assertThat(warnings).singleElement().asString().contains("capacities");
  }

  @Test
  void aMarkingThatAnotherEditorChangedWinsOverOurFormula() throws IOException {
    Path file = written(spn.parse("param n = 3 place P = n"), "out.pnml");
    Files.writeString(file, Files.readString(file).replace("<text>3</text>", "<text>8</text>"));

    Model edited = spn.read(file);

    assertThat(edited.net().initialMarking()).containsExactly(8);
    assertThat(edited.warnings()).singleElement().asString().contains("changed to 8");
  }

  @Test
  void aNodeGoesByItsIdWhereItsNameIsNotUnique() {
    String place = "<place id=\"%s\"><name><text>%s</text></name></place>";

    Net net =
        read(place.formatted("a", "twin")
                + place.formatted("b", "twin")
                + place.formatted("c", "a")
                + place.formatted("d", "own"))
            .net();

    assertThat(net.places()).map(Place::name).containsExactly("a", "b", "c", "own");
  }

  @Test
  void aByteOrderMarkWinsOverTheDeclaredEncoding() throws IOException {
    Path file = written(spn.parse("place Büro = 2"), "out.pnml");
    Files.writeString(file, Files.readString(file), StandardCharsets.UTF_16);

    assertThat(text(spn.read(file))).contains("place Büro = 2");
  }

  @Test
  void aFileWithSeveralNetsAsksWhich() {
    Source source =
        Source.of("two.xml", document("<net id=\"one\"/><net id=\"two\"><place id=\"p\"/></net>"));

    assertThatThrownBy(() -> spn.read(source, Options.defaults()))
        .hasMessageContaining("--net: one, two");
    assertThat(spn.read(source, Options.builder().net("two").build()).net().places()).hasSize(1);
  }

  @Test
  void aDoctypeIsRefusedWithoutReadingItsEntities() throws IOException {
    Path beside = Files.writeString(folder.resolve("beside.txt"), "private");
    String text =
        "<!DOCTYPE pnml [<!ENTITY n SYSTEM \""
            + beside.toUri()
            + "\">]>"
            + document("<net id=\"n\"><name><text>&n;</text></name></net>");

    assertThatThrownBy(() -> spn.read(Source.of("n.pnml", text), Options.defaults()))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("DOCTYPE is refused")
        .hasMessageNotContaining("private");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<place id='x'> | not well-formed",
        "<place id='p'/> | used twice",
        "<place/> | no id",
        "<arc id='a' source='p' target='nowhere'/> | nowhere",
        "<arc id='a' source='p' target='p'/> | a place and a transition",
        "<arc id='a' source='p' target='t' type='transport'/> | transport",
        "<arc id='a' source='p' target='t'><arctype/></arc> | type",
        "<arc id='a' source='t' target='p'><type value='inhibitor'/></arc> | inhibitor",
        "<referencePlace id='r' ref='r'/> | back to itself",
        "<referencePlace id='r' ref='t'/> | refers to a transition",
        "<place id='x'><initialMarking><text>1.5</text></initialMarking></place> | whole number",
        "<place id='x'><initialMarking><text>9999999999</text></initialMarking></place> | at most",
        "<place id='x'><initialMarking><count>1</count></initialMarking></place> | <count>",
        "<place id='x'><initialMarking>1</initialMarking></place> | <text>",
        "<place id='x' initialMarking='1'/> | initialMarking",
        "<transition id='u'><rate><text>2</text></rate></transition> | <rate>",
        "<transition id='u'><toolspecific tool='dev.spn' version='2'/></transition> | version",
        "<transition id='u'><toolspecific tool='dev.spn' version='1'><guard>#x >"
            + " 0</guard></toolspecific></transition> | no place is named"
      })
  void whatCannotBeHonouredIsRefusedWithItsLine(String element, String cause) {
    assertThatThrownBy(() -> read("<place id='p'/><transition id='t'/>\n" + element))
        .isInstanceOf(ModelException.class)
        .hasMessageStartingWith("n.pnml:3:")
        .hasMessageContaining(cause);
  }

  @Property(tries = 500, seed = "4")
  void aDamagedFileGivesANetOrAModelErrorAndNothingElse(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(DRAWN);
    List<String> ids =
        List.of("\"p\"", "\"q\"", "\"t\"", "\"rt\"", "\"once\"", "\"again\"", "\"\"");
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      String victim = random.nextInt(5) == 0 ? ">" : ids.get(random.nextInt(ids.size()));
      int at = text.indexOf(victim, random.nextInt(text.length()));
      if (at >= 0) {
        text.replace(at, at + victim.length(), ids.get(random.nextInt(ids.size())));
      }
    }
    try {
      assertThat(read(text.toString()).net().name()).isEqualTo("n");
    } catch (ModelException e) {
      assertThat(e).hasMessageStartingWith("n.pnml:");
    }
  }
}
