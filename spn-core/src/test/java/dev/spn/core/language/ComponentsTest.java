package dev.spn.core.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Component;
import dev.spn.api.net.InstanceBuilder;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComponentsTest {
  private static final Spn SPN = Spn.load();
  private static final String PUMP =
      """
      component Pump(lambda, place Crew, mu = 2*lambda) {
        place Up = 1, Down
        transition fail: Up + Crew -> Down @ exp(lambda)
        transition mend: Down -> Up + Crew @ exp(mu) resets fail
        let working = #Up == 1
        measure failures = throughput(fail), twice = 2*failures
      }
      place Fitter = 1
      """;

  private static String flat(String text) {
    return SpnExporter.text(SPN.parse(text).net());
  }

  @Test
  void anInstanceFlattensToDottedNames() {
    assertThat(flat(PUMP + "instance A = Pump(0.5, Fitter)").lines())
        .contains(
            "param A.lambda = 0.5",
            "param A.mu = 2 * A.lambda",
            "place A.Up = 1",
            "let A.working = #A.Up == 1",
            "transition A.mend: A.Down -> A.Up + Fitter @ exp(A.mu) resets A.fail",
            "measure A.failures = throughput(A.fail)",
            "measure A.twice = 2 * A.failures");
  }

  @Test
  void aNestedInstanceGetsItsCallersNames() {
    String text =
        PUMP
            + """
            instance S = Pair(Crew = Fitter, lambda = #Fitter + base)
            param base = 3, lambda = 7
            component Pair(lambda, place Crew) {
              instance A = Pump(lambda, Crew), "the other" = Pump(base, A.Up, mu = 1)
              let both = A.working && "the other".working
            }
            """;

    assertThat(flat(text).lines())
        .contains(
            "let S.lambda = #Fitter + base",
            "let S.A.lambda = S.lambda",
            "param \"S.the other.lambda\" = base",
            "transition \"S.the other.fail\": \"S.the other.Up\" + S.A.Up -> \"S.the other.Down\" @"
                + " exp(\"S.the other.lambda\")",
            "let S.both = S.A.working && \"S.the other.working\"");
    assertThat(flat(flat(text))).isEqualTo(flat(text));
  }

  @Test
  void variablesAreCopiedOrShared() {
    String text =
        """
        component Part(var total) {
          var wear der wear = 1
          transition swap: -> @ exp(wear) sets wear = 0, total = total + wear
        }
        var cost instance P = Part(cost)
        """;

    assertThat(flat(text).lines())
        .contains(
            "der P.wear = 1",
            "transition P.swap: -> @ exp(P.wear) sets P.wear = 0, cost = cost + P.wear");
    assertThat(flat(flat(text))).isEqualTo(flat(text));
  }

  @Test
  void aModelsOwnComponentHidesTheLibrarys() {
    assertThat(
            flat(
                "component Voter { place Mine } instance V = Voter instance U = RepairableUnit(1,"
                    + " 2)"))
        .contains("place V.Mine", "place U.Up");
  }

  @Test
  void javaBuildsTheSameNet() {
    NetBuilder net = new NetBuilder("model");
    Component part = net.component("Part");
    PlaceBuilder up = part.body().place("Up").tokens(1);
    part.body()
        .transition("fail")
        .from(up)
        .to(part.sharedPlace("Bin"))
        .exp(part.argument("lambda", 2));
    InstanceBuilder first = net.instance("A", part).with("Bin", net.place("Scrap"));
    InstanceBuilder second =
        net.instance("B", SPN.component("Voter"))
            .with("k", 1)
            .with("inputs", first.place("Up").count());
    net.measure("m", Formula.call("mttf", second.value("up")));

    assertThat(SpnExporter.text(net.build().net()))
        .isEqualTo(
            flat(
                """
                component Part(place Bin, lambda = 2) { place Up = 1 transition fail: Up -> Bin @ exp(lambda) }
                place Scrap instance A = Part(Scrap), B = Voter(1, #A.Up) measure m = mttf(B.up)
                """));
    assertThatThrownBy(() -> first.place("Up").tokens(2)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void anErrorPointsAtTheLineAndAtEachInstance() {
    String text =
        """
        component Shelf(n) {
          place Parts = n
        }
        component Store(n) { instance Top = Shelf(n - 2) }
        instance Good = Store(2), Bad = Store(1)
        """;

    assertThatThrownBy(() -> flat(text))
        .hasMessage(
            """
            model.spn:2:17: the initial marking of "Bad.Top.Parts" must be at least 0, but is -1
              place Parts = n
                            ^
              in the instance Bad.Top of Shelf, at model.spn:4:31
              component Store(n) { instance Top = Shelf(n - 2) }
                                            ^^^
              in the instance Bad of Store, at model.spn:5:27
              instance Good = Store(2), Bad = Store(1)
                                        ^^^\
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          instance A = Pump(1) ; the instance "A" lacks the argument "Crew"
          instance A = Pump(1, Fitter, 2, 3) ; Pump takes 3 arguments, not 4
          instance A = Pump(1, 2) ; "Crew" must be the name of a place, not 2
          instance A = Pump(1, Fiter) ; did you mean "Fitter"?
          instance A = Pump(Fitter, Fitter) ; "Fitter" is a place, not a parameter
          instance A = Pump(1, Fitter, lambda = 2) ; the argument "lambda" is given twice
          instance A = Pump(lamda = 1, Crew = Fitter) ; Pump has no argument "lamda"
          instance A = Pump(lambda = 1, Fitter) ; expected an argument with its name
          instance A = Pomp(1, Fitter) measure m = steady(A.working) ; did you mean "Pump"?
          instance A = Pump(1, Fitter), A = Pump(2, Fitter) ; the instance "A" is declared twice
          component Pump { } ; the component "Pump" is declared twice
          component X { instance y = Y } component Y { instance x = X } ; break the circle X -> Y -> X
          component X { transition t: Fitter -> @ exp(1) } instance A = X, B = X ; pass it in: component X(place Fitter)
          component X { let a = nothing } instance A = X, B = X ; no parameter or let is named "nothing"
          component X(a, a) { } instance A = X(1, 2) ; the argument "a" is declared twice
          component X(place P) { place P } instance A = X(Fitter) ; the place "P" is declared twice
          component X { place P ; the component "X" is never closed
          component X { include "other.spn" } ; "include" cannot stand inside a component
          component X { place P = } instance A = X ; expected a number, a name or a formula
          der x = 1 ; no variable is named "x"
          param x = 1 der x = 1 ; only a variable can change so
          var x der x = 1 der x = 2 ; the equation of "x" is declared twice
          var x = #Fitter ; the first value of "x" cannot depend on the marking
          var x param p = x ; cannot depend on the variable x
          var x measure m = x ; a measure must say when it is meant
          var x transition t: -> @ exp(1) sets x = 1, x = 2 ; the new value of "x" is declared twice
          """)
  void aFaultIsReportedOnce(String text, String message) {
    assertThatThrownBy(() -> flat(PUMP + text))
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(ModelException.class, e -> assertThat(e.problems()).hasSize(1));
  }

  @Test
  void anExplosionOfInstancesIsRefusedBeforeItIsBuilt() {
    String levels =
        IntStream.range(0, 40)
            .mapToObj(i -> "component C" + (i + 1) + " { instance a = C" + i + ", b = C" + i + " }")
            .collect(Collectors.joining(" ", "component C0 { place P } instance top = C40 ", ""));

    assertThatThrownBy(() -> flat(levels)).hasMessageContaining("1,000,000 instances");
  }
}
