package dev.spn.pnml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.net.Place;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What PIPE 4 and PIPE 5 make of the same labels. */
class PipeVersionsTest {
  private static final Spn SPN = Spn.load();

  private static Model read(int version, String... elements) {
    String net = version == 5 ? "<net>" : "<net id='Net-One' type='P/T net'>";
    return SPN.read(
        Source.of(
            "n.xml",
            "<pnml>" + net + "<token id='Default'/>" + String.join("", elements) + "</net></pnml>"),
        Options.defaults());
  }

  private static String label(String name, String value) {
    return "<" + name + "><value>" + value + "</value></" + name + ">";
  }

  private static String place(String id, String name, String tokens) {
    return "<place id='"
        + id
        + "'>"
        + label("name", name)
        + label("initialMarking", tokens)
        + "</place>";
  }

  private static String timed(String id, String rate) {
    return "<transition id='"
        + id
        + "'>"
        + label("name", "old_" + id)
        + label("timed", "true")
        + label("rate", rate)
        + "</transition>";
  }

  private static String arc(String source, String target, String weight) {
    return "<arc id='"
        + source
        + target
        + "' source='"
        + source
        + "' target='"
        + target
        + "'>"
        + label("inscription", weight)
        + "</arc>";
  }

  /** Two tokens go down at the given rate, and come back at 1. */
  private static String cycle(String rate) {
    return place("Up", "P0", "2")
        + place("Down", "Up", "")
        + timed("go", rate)
        + timed("back", "1")
        + arc("Up", "go", "1")
        + arc("go", "Down", "1")
        + arc("Down", "back", "1")
        + arc("back", "Up", "1");
  }

  private static double measure(Model model, String formula) {
    return SPN.solve(model.withMeasure("m", SPN.formula(Source.of("m", formula)))).get("m").value();
  }

  /** The chances of 2, 1 and 0 tokens up are as 1 : 2 : 2. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "#(Up) | steady(#Up)",
        "#(P0) | steady(#P0)",
        "#(Up) | throughput(old_back)",
        "#(Up) | throughput([old_go, back]) / 2"
      })
  void inPipe5ANodeGoesByItsIdAndByAnOldNameThatDoesNotClash(String rate, String measure) {
    Model model = read(5, cycle(rate));

    assertThat(model.net().places()).map(Place::name).containsExactly("Up", "Down");
    assertThat(measure(model, measure)).isCloseTo(0.8, within(1e-12));
  }

  @Test
  void anOldNameOfTwoNodesMeansNeither() {
    Model model = read(5, place("A", "P0", "1"), place("B", "P0", "2"));

    assertThatThrownBy(() -> measure(model, "steady(#P0)"))
        .hasMessageContaining("no place is named");
  }

  @Test
  void inPipe4ANodeGoesByItsName() {
    assertThat(read(4, cycle("1")).net().places()).map(Place::name).containsExactly("P0", "Up");
  }

  @Test
  void aDefinitionMayReadTheMarking() {
    Model model =
        read(
            5,
            "<definition id='r' name='r' expression='#(Up)*0.5'/>",
            cycle("7")
                .replace("7</value></rate>", "7</value></rate><toolspecific rateDefinition='r'/>"));

    assertThat(measure(model, "steady(#Up)")).isCloseTo(1.2, within(1e-12));
  }

  /** At the rate 2, the chances of 2, 1 and 0 tokens up are as 1 : 2 : 4. */
  @ParameterizedTest
  @CsvSource({"r, old, s, s", "r, s, s, r", "d1, r, d2, s"})
  void inPipe5ARateParameterGoesByItsIdIfTheFileRefersToIt(
      String id, String name, String otherId, String otherName) {
    Model model =
        read(
            5,
            "<definition id='" + id + "' name='" + name + "' expression='2'/>",
            "<definition id='" + otherId + "' name='" + otherName + "' expression='5'/>",
            cycle("7")
                .replace("7</value></rate>", "7</value></rate><toolspecific rateDefinition='r'/>"));

    assertThat(measure(model, "steady(#Up)")).isCloseTo(4.0 / 7, within(1e-12));
  }

  @Test
  void aRegularArcIsANormalOne() {
    String net =
        cycle("#(Up)").replace("</arc>", "<type value='regular'/><exported>true</exported></arc>");

    assertThat(measure(read(5, net), "steady(#Up)")).isCloseTo(0.8, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"4, 1", "5, 0"})
  void onlyInPipe5AnEmptyPlaceDisablesAtTheWeightZero(int version, int fired) {
    Model model =
        read(
            version,
            place("Q", "Q", ""),
            place("A", "A", "1"),
            place("B", "B", ""),
            timed("t", "1"),
            arc("Q", "t", "Default,#(Q)"),
            arc("A", "t", "1"),
            arc("t", "B", "1"));

    assertThat(measure(model, "steady(#B)")).isEqualTo(fired);
  }

  /** A weight of 1.5 takes one token, but wants two to be there. */
  @Test
  void aFractionalWeightIsNeededInFullAndMovesItsWholePart() {
    Model model =
        read(
            5,
            place("A", "A", "3"),
            place("B", "B", ""),
            place("N", "N", "3"),
            timed("t", "1"),
            arc("A", "t", "Default,#(N)/2"),
            arc("t", "B", "Default,2.9"));

    assertThat(measure(model, "steady(10 * #A + #B)")).isEqualTo(14);
  }

  @ParameterizedTest
  @CsvSource({"4, 2", "5, 1"})
  void onlyPipe4TakesAnInhibitorsInscription(int version, int tokens) {
    Model model =
        read(
            version,
            place("B", "B", ""),
            timed("t", "1"),
            arc("t", "B", "1"),
            arc("B", "t", "Default,2").replace("</arc>", "<type value='inhibitor'/></arc>"));

    assertThat(measure(model, "steady(#B)")).isEqualTo(tokens);
    assertThat(model.warnings()).singleElement().asString().contains("PIPE 5");
  }

  @ParameterizedTest
  @CsvSource({"4, 2", "5, 5"})
  void inPipe4AWeightCountsTheTokensOfItsOwnColour(int version, int tokens) {
    Model model =
        read(
            version,
            "<token id='Red'/>",
            place("N", "N", "Red,2,Default,3"),
            place("A", "A", "Default,1"),
            place("B", "B", ""),
            timed("t", "1"),
            arc("A", "t", "Default,1"),
            arc("t", "B", "Red,#(N)"));

    assertThat(measure(model, "steady(#B(Red))")).isEqualTo(tokens);
  }
}
