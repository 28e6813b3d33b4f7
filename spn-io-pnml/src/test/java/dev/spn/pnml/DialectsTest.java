package dev.spn.pnml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.result.Findings;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DialectsTest {
  private static final String TWO_PLACES =
      "<place id='p'><initialMarking><text>3</text></initialMarking></place><place"
          + " id='q'/><transition id='t'/>";

  private final Spn spn = Spn.load();

  private Model read(String elements, String... dialect) {
    Options.Builder options = Options.builder();
    Stream.of(dialect).forEach(name -> options.pluginOption("dialect", name));
    return spn.read(
        Source.of("n.pnml", "<pnml><net id='n'>" + elements + "</net></pnml>"), options.build());
  }

  private double measure(Model model, String formula) {
    return spn.solve(model.withMeasure("m", spn.formula(Source.of("m", formula)))).get("m").value();
  }

  private static String stochastic(String type, String parameters) {
    return "<transition id='t'><toolspecific tool='StochasticPetriNet' version='0.2'><property"
        + " key='distributionType'>"
        + type
        + "</property><property key='distributionParameters'>"
        + parameters
        + "</property></toolspecific></transition>";
  }

  @ParameterizedTest
  @CsvSource({"pumps-pipe.xml", "pumps-prom.pnml"})
  void twoPumpsWithOneRepairerHaveTheClosedFormAvailability(String file) {
    Model model = spn.read(Path.of(System.getProperty("examples"), "formats", file));

    assertThat(measure(model, "steady(#Up > 0)")).isCloseTo(40.0 / 41, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<arc id='b' source='q' target='t' type='inhibitor'/> | 2 | 1",
        "<arc id='b' source='q' target='t'><type value='inhibition'/></arc> | 2 | 1",
        "<inhibitorArc id='b' source='q' target='t' weight='2'/> | 1 | 2",
        "<arc id='b' source='q'"
            + " target='t'><arctype><text>inhibitor</text></arctype><inscription><text>2</text></inscription></arc>"
            + " | 2 | 1",
        "<arc id='b' source='p' target='t'><arctype><text>reset</text></arctype></arc> | 0 | 1",
        "<resetArc id='b' source='q' target='t'/> | 0 | 1",
        "<arc id='b' source='p' target='t' type='read'/> | 1 | 2"
      })
  void eachKindOfArcLeavesItsTokens(String arc, int inP, int inQ) {
    Model model =
        read(
            TWO_PLACES
                + arc
                + "<arc id='a' source='p' target='t'/><arc id='c' source='t' target='q'/>");

    assertThat(measure(model, "steady(10 * #p + #q)")).isEqualTo(10 * inP + inQ);
  }

  @Test
  void aSubprocessTakesThePlaceOfItsTransition() {
    Net net =
        read("<page id='t'><net><place id='p'/><place id='q'/><transition id='u'/><arc id='c'"
                + " source='p' target='u'/><arc id='d' source='u' target='q'/></net></page>"
                + TWO_PLACES
                + "<arc id='a' source='p' target='t'/><arc id='b' source='t' target='q'/>")
            .net();

    assertThat(net.transitions()).map(Transition::name).containsExactly("u");
    assertThat(net.initialMarking()).containsExactly(3, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "EXPONENTIAL | 4 | exp(0.25) | exp(4)",
        "UNIFORM | 1;3 | uniform(1, 3) | uniform(1, 4)"
      })
  void whatTheToolsReadDifferentlyAsksForTheDialect(
      String type, String parameters, String prom, String pm4py) {
    String net = stochastic(type, parameters);

    assertThatThrownBy(() -> read(net).net()).hasMessageContaining("-O dialect=");
    assertThat(spn.study(read(net), Options.defaults()).analyse("states").warnings())
        .anyMatch(warning -> warning.contains("does not show which"));
    assertThat(read(net, "prom").net().transitions().get(0).delay().orElseThrow())
        .hasToString(prom);
    assertThat(read(net, "pm4py").net().transitions().get(0).delay().orElseThrow())
        .hasToString(pm4py);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "UNIFORM | 0;3 | uniform(0, 3)",
        "UNIFORM | 5;1 | uniform(5, 6)",
        "GAMMA | 2;3 | gamma(2, 3)",
        "GAMMA | 2;0;3 | gamma(2, 3)",
        "LOGNORMAL | 0.5;0;1 | lognormal(0, 0.5)",
        "DETERMINISTIC | 2 | det(2)"
      })
  void whatCanOnlyMeanOneThingNeedsNoDialect(String type, String parameters, String delay) {
    assertThat(read(stochastic(type, parameters)).net().transitions().get(0).delay().orElseThrow())
        .hasToString(delay);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "GAMMA | 2;-1;3 | shift is -1",
        "NORMAL | -1;3 | can be negative",
        "HISTOGRAM | 1 | HISTOGRAM",
        "DETERMINISTIC | 0,5 | decimal comma"
      })
  void aDelayThatCannotBeHonouredIsNamed(String type, String parameters, String cause) {
    assertThatThrownBy(() -> read(stochastic(type, parameters)).net()).hasMessageContaining(cause);
  }

  private static final String FROM_START_TO_END =
      "<place id='s'/><place id='e'/><arc id='a' source='s' target='t'/><arc id='b' source='t'"
          + " target='e'/>";

  /** The means are shift + shape * scale, and shift + exp(mu + sigma^2 / 2). */
  @ParameterizedTest
  @CsvSource({
    "GAMMA, 2;1.5;3, 7.5",
    "GAMMA, 2;-1e-20;3, 6",
    "LOGNORMAL, 0.5;1.25;3, 4.649445359200479"
  })
  void aFittedShiftAddsToTheMean(String type, String parameters, double mean) {
    String net =
        FROM_START_TO_END.replace(
            "<place id='s'/>",
            "<place id='s'><initialMarking><text>1</text></initialMarking></place>");

    assertThat(measure(read(net + stochastic(type, parameters)), "mttf(#e == 0)"))
        .isCloseTo(mean, within(1e-6));
  }

  @Test
  void promMarksTheSourcePlacesOfAStochasticNetThatHasNoTokens() {
    String net = FROM_START_TO_END + stochastic("EXPONENTIAL", "2");

    assertThat(read(net, "prom").net().initialMarking()).containsExactly(1, 0);
    assertThat(read(net, "prom").warnings()).anyMatch(warning -> warning.endsWith("as in ProM: s"));
    assertThat(read(net, "pm4py").net().initialMarking()).containsExactly(0, 0);
    assertThat(read(FROM_START_TO_END + "<transition id='t'/>").net().initialMarking())
        .containsExactly(0, 0);
  }

  @Test
  void aTransitionThatIsOnlyMarkedAsInvisibleHasNoTiming() {
    Net net =
        read("<transition id='t'><toolspecific tool='StochasticPetriNet' version='0.2'><property"
                + " key='invisible'>true</property></toolspecific></transition>")
            .net();

    assertThat(net.transitions().get(0).delay().orElseThrow().assumed()).isTrue();
  }

  @Test
  void whatPromSkipsIsHonouredWithAWarning() {
    Model model =
        read(
            TWO_PLACES.replace("<transition id='t'/>", stochastic("EXPONENTIAL", "2"))
                + "<arc id='a' source='p'"
                + " target='t'><inscription><text>2</text></inscription></arc>",
            "prom");

    assertThat(measure(model, "mttf(#p != 1)")).isCloseTo(2, within(1e-12));
    assertThat(String.join("\n", model.warnings())).contains("ProM skips them", "ProM drops it");
  }

  @ParameterizedTest
  @CsvSource({"GAUSSIAN_KERNEL", "TINA"})
  void aDelayThatIsNotReadStopsOnlyWhatNeedsDelays(String cause) {
    String transition =
        cause.equals("TINA")
            ? "<transition"
                + " id='t'><delay><interval><cn>4</cn><cn>9</cn></interval></delay></transition>"
            : stochastic(cause, "1;2;6");
    Model model =
        read(
            TWO_PLACES.replace("<transition id='t'/>", transition)
                + "<arc id='a' source='p' target='t'/>");
    Findings check = spn.study(model, Options.defaults()).analyse("check");

    assertThat(check.facts()).containsEntry("shortestDeadlock", List.of("t", "t", "t"));
    assertThat(check.warnings()).singleElement().asString().contains(cause);
    assertThatThrownBy(() -> spn.solve(model))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aPolicyMayBeWrittenWithANoBreakSpace() {
    String policy =
        "<toolspecific tool='StochasticPetriNet'><property key='executionPolicy'>race&#160;(age"
            + " memory)</property></toolspecific>";

    assertThat(read(policy + stochastic("DETERMINISTIC", "2")).net().transitions().get(0).policy())
        .hasValue("prs");
  }

  @Test
  void pipesColoursShareACapacityAndItsAssumptionsAreWarnings() {
    Model model =
        read(
            """
            <token id='Default'/><token id='Red'/>
            <place id='p'><initialMarking><value>Red,3,Default,1</value></initialMarking></place>
            <place id='q'><initialMarking><value>Default,1</value></initialMarking><capacity><value>3</value></capacity></place>
            <transition id='t'><rate><value>#(P,Default)*cap(q)</value></rate><timed><value>true</value></timed>
              <infiniteServer><value>true</value></infiniteServer></transition>
            <arc id='a' source='p' target='t'><inscription><value>Red,1,Default,0</value></inscription></arc>
            <arc id='b' source='t' target='q'><inscription><value>Red,floor(#(p@Default))</value></inscription></arc>
            """);

    assertThat(measure(model, "mttf(#q(Red) < 2)")).isCloseTo(1.0 / 9 + 1.0 / 6, within(1e-12));
    assertThat(measure(model, "steady(#p(Red))")).isEqualTo(1);
    assertThat(model.warnings()).singleElement().asString().contains("PIPE 4.3");
  }

  @Test
  void aDecimalCommaInPipesMarkingIsNoColourAndCount() {
    assertThatThrownBy(
            () ->
                read(
                    "<token id='Default'/><place"
                        + " id='p'><initialMarking><value>2,0</value></initialMarking></place>"))
        .hasMessageContaining("decimal comma");
  }
}
