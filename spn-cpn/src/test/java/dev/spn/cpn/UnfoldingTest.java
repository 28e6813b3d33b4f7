package dev.spn.cpn;

import static dev.spn.cpn.Models.SPN;
import static dev.spn.cpn.Models.assertClose;
import static dev.spn.cpn.Models.example;
import static dev.spn.cpn.Models.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.Transition;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.result.Results;
import dev.spn.api.source.ModelException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnfoldingTest {
  private static Model read(String text) {
    return Models.read("net.cspn", text);
  }

  private static List<String> transitions(String text) {
    return read(text).net().transitions().stream().map(Transition::name).toList();
  }

  /** The markings are the independent sets of a cycle, whose number is a Lucas number. */
  @ParameterizedTest
  @CsvSource({"3, 4", "5, 11", "10, 123"})
  void philosophersHaveAsManyMarkingsAsTheirTableHasIndependentSets(int seats, long markings) {
    Results results = SPN.solve(example("philosophers.cspn").with("n", seats));

    assertThat(results.states().orElseThrow().tangible()).isEqualTo(markings);
  }

  /** The chain is reversible: a marking with k eaters has the weight 2^-k. */
  @Test
  void aPlaceWithNoColourNamedCountsThemAll() {
    assertClose(value(example("philosophers.cspn"), "steady(#Eating)"), 5 / 4.75);
    assertClose(value(example("philosophers.cspn"), "steady(#Eating(3))"), 1 / 4.75);
  }

  /** The coloured net of docs/java.md. */
  @Test
  void aColouredNetCanBeBuiltInJava() {
    NetBuilder net = new NetBuilder("shop");
    Formula machines = net.colour("Machine", "lathe", "mill");
    PlaceBuilder up = net.place("Up").colours(machines).tokens(Formula.name("all"));
    PlaceBuilder down = net.place("Down").colours(machines);
    TransitionBuilder fail = net.transition("fail").exp(1);
    Formula m = fail.variable("m", machines);
    fail.from(up.of(m)).to(down.of(m));
    TransitionBuilder repair = net.transition("repair").exp(3);
    repair.from(down.of(repair.variable("m", machines))).to(up.of(m));
    net.measure("millUp", Formula.call("steady", up.of(Formula.name("mill"))));
    Model model = SPN.unfold(net.coloured());

    assertClose(SPN.solve(model).get("millUp").value(), 0.75);
  }

  @Test
  void ratesFollowTheColourAndThroughputsAddUp() {
    Model model =
        read(
            """
            colour M = {a, b}
            let rate(a) = 1
            let rate(b) = 4
            place Up: M = all, Down: M
            transition fail(m: M): Up(m) -> Down(m) @ exp(rate(m))
            transition fix(m: M): Down(m) -> Up(m) @ exp(1)
            """);

    assertClose(value(model, "throughput(fail(b))"), 0.8);
    assertClose(value(model, "throughput(fail)"), 1.3);
    assertClose(value(model, "steady(rate(all))"), 5);
  }

  @Test
  void bindingsThatCanNeverFireAreLeftOut() {
    assertThat(
            transitions(
                """
                colour C = 1..4
                place P: C = C(2), Q: C * C
                transition t(x, y: C): P(x) -> Q(x, y) @ exp(1) when y > x
                """))
        .containsExactly("t(2, 3)", "t(2, 4)");
  }

  @Test
  void variablesWithTheSameColourAddTheirTokens() {
    Model model =
        read(
            """
            colour C = {a, b}
            place P: C = 2*all - b, Done
            transition pair(x, y: C): P(x) + P(y) -> Done @ immediate when x == y
            """);

    assertThat(value(model, "steady(10 * #Done + #P(b))")).isEqualTo(11);
  }

  @Test
  void anArcCanLeaveOneColourOut() {
    Model model =
        read(
            """
            colour C = {a, b, c}
            place Send: C = b, Inbox: C
            transition broadcast(x: C): Send(x) -> Inbox(all) - Inbox(x) @ exp(1)
            """);

    assertThat(value(model, "steady(100 * #Inbox(a) + 10 * #Inbox(b) + #Inbox(c))")).isEqualTo(101);
  }

  /** Together the colours make a queue of load 1 with three levels. */
  @Test
  void aCapacityIsForAllColoursTogether() {
    Model model =
        read(
            """
            colour C = {a, b}
            place P: C capacity 2
            transition in(x: C): -> P(x) @ exp(0.5)
            transition out(x: C): P(x) -> @ exp(#P(x) / #P)
            """);

    assertClose(value(model, "steady(#P == 2)"), 1.0 / 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"repair-shop.cspn", "philosophers.cspn", "plant-2-of-4.rbd"})
  void whatIsWrittenAsColouredTextHasTheSameMeasures(String file, @TempDir Path folder) {
    Model model = example(file);
    SPN.write(model, folder.resolve("copy.cspn"));

    Results copy = SPN.solve(SPN.read(folder.resolve("copy.cspn")));

    Results original = SPN.solve(model);
    assertThat(model.wantedMeasures())
        .isNotEmpty()
        .allSatisfy(name -> assertClose(copy.get(name).value(), original.get(name).value()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          transition t(y: D): P(y) -> @ exp(1)       | C
          transition t(x: C): P(x, x) -> @ exp(1)    | P
          transition t(x: Cc): P(x) -> @ exp(1)      | did you mean
          transition t: P -> @ exp(1)                | colour
          measure m = steady(#P(u))                  | u
          param n = 3 place R: (0..n) = n - 1        | could be one colour
          place Big: (1..5000) * (1..5000) = all     | 1,000,000
          """)
  void aFaultIsNamedWithItsLine(String line, String mentioned) {
    assertThatThrownBy(
            () -> read("colour C = {a, b} colour D = {u, v} place P: C = all\n" + line).net())
        .isInstanceOf(ModelException.class)
        .hasMessageStartingWith("net.cspn:2:")
        .satisfies(error -> assertThat(error.getMessage().replace(line, "")).contains(mentioned));
  }

  @ParameterizedTest
  @CsvSource({"3, 1", "n, 1", "1*3, 0", "N(n), 0"})
  void aColourThatLooksLikeACountGetsAWarning(String initial, int warnings) {
    Model model = read("param n = 3 colour N = 1..n place R: N = " + initial);

    assertThat(model.warnings())
        .hasSize(warnings)
        .allMatch(warning -> warning.contains("R starts with one token, of the colour"));
    assertClose(Models.value(model, "steady(#R(3))"), 1);
  }

  @Test
  void aSetsNameMakesArithmeticOneColour() {
    assertClose(
        Models.value(read("param n = 3 colour N = 0..n place R: N = N(n - 1)"), "steady(#R(2))"),
        1);
  }
}
