package dev.spn.api.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.ModelException;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class NetBuilderTest {
  private final NetBuilder net = new NetBuilder("queue");

  @Test
  void parametersReachMarkingsCapacitiesAndEachOther() {
    Formula k = net.parameter("k", 2);
    Formula room = net.parameter(Formula.name("room"), k.times(Formula.of(3)));
    net.place("Jobs").tokens(k).capacity(room);
    Model model = net.build();

    Place jobs = model.with("k", 4).net().places().get(0);

    assertThat(jobs.initialTokens()).isEqualTo(4);
    assertThat(jobs.capacityTokens()).hasValue(12);
    assertThat(model.net().initialMarking()).containsExactly(2);
  }

  @Test
  void arcsToOnePlaceAddUpAndTheLowerInhibitorWins() {
    PlaceBuilder jobs = net.place("Jobs");
    net.transition("t")
        .from(jobs, jobs)
        .unless(jobs, Formula.of(7))
        .unless(jobs, Formula.of(5))
        .exp(1);

    Transition transition = net.build().net().transitions().get(0);

    assertThat(transition.inputs())
        .singleElement()
        .extracting(Arc::fixedWeight)
        .isEqualTo(OptionalInt.of(2));
    assertThat(transition.inhibitors().get(0).fixedWeight()).hasValue(5);
  }

  @Test
  void allFaultsAreReportedTogether() {
    net.place("Jobs").tokens(Formula.of(1.5));
    net.place("Jobs");
    net.transition("t").from(Formula.name("Jbos"), Formula.of(1)).exp(Formula.name("rate"));

    assertThatThrownBy(net::build)
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll(
            "whole number", "declared twice", "did you mean \"Jobs\"?", "\"rate\"");
  }

  @Test
  void aFaultThatAParameterCanMendWaitsForTheNet() {
    net.place("Jobs").tokens(net.parameter("k", -1));
    Model model = net.build();

    assertThatThrownBy(model::net).hasMessageContaining("at least 0");
    assertThat(model.with("k", 1).net().initialMarking()).containsExactly(1);
  }

  @Test
  void aParameterWithNoValueAsksForOne() {
    net.place("Jobs").tokens(net.parameter(Formula.name("K"), null));
    Model model = net.build();

    assertThatThrownBy(model::net).hasMessageContaining("-p K=");
    assertThat(model.with("K", 3).net().initialMarking()).containsExactly(3);
  }

  @Test
  void aWantedMeasureMayNameAnUnwantedOne() {
    Formula length = net.measure("length", Formula.call("steady", net.place("Jobs").count()));
    net.measure("cost", length.times(Formula.of(10)));

    List<Measure> measures = net.build().only("cost").net().measures();

    assertThat(measures).singleElement().hasToString("cost = length * 10");
    Estimate cost =
        measures
            .get(0)
            .answer(query -> List.of(Estimate.within(2, 0.5, Accuracy.CONFIDENCE)))
            .estimates()
            .get(0);
    assertThat(cost)
        .isEqualTo(new Estimate(20, Math.nextDown(15.0), Math.nextUp(25.0), Accuracy.CONFIDENCE));
  }

  @Test
  void unwantedMeasuresStaySharedHoweverOftenTheyAreNamed() {
    Formula last = net.measure("m0", Formula.call("steady", net.place("Jobs").count()));
    for (int i = 1; i <= 60; i++) {
      last = net.measure("m" + i, last.combine(Operator.ADD, last));
    }

    Measure measure = net.build().only("m60").net().measures().get(0);

    assertThat(measure.answer(query -> List.of(Estimate.exact(1))).estimates())
        .containsExactly(Estimate.exact(0x1p60));
  }

  @Test
  void aBuiltModelCannotBeChangedThroughItsHandles() {
    PlaceBuilder jobs = net.place("Jobs");
    net.build();

    assertThatThrownBy(() -> jobs.tokens(1)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aModelOfAnotherKindFlattensWithItsParameters() {
    List<Definition> parameters = List.of(new Definition(Formula.name("n"), Formula.of(1)));
    Model ring =
        Model.of(
            "ring",
            parameters,
            List.of(),
            model -> {
              NetBuilder flat = new NetBuilder(model.name());
              double seats = ((Formula.Literal) model.parameters().get(0).formula()).value();
              for (int seat = 1; seat <= seats; seat++) {
                flat.place("Fork(" + seat + ")");
              }
              return flat.build().net();
            });

    assertThat(ring.with("n", 2).net().places())
        .map(Place::name)
        .containsExactly("Fork(1)", "Fork(2)");
  }

  @Test
  void twoConditionsMustBothHold() {
    NetBuilder net = new NetBuilder("n");
    Component part = net.component("Part");
    Formula tokens = part.body().place("P").count();
    part.body()
        .transition("t")
        .when(tokens.combine(Operator.GREATER, Formula.of(1)))
        .when(tokens.combine(Operator.LESS, Formula.of(4)));
    net.instance("A", part);

    assertThat(net.build().net().transitions().get(0).guard().orElseThrow())
        .hasToString("#A.P > 1 && #A.P < 4");
  }

  @Test
  void anOperatorRefusesAnOperandThatItWouldDrop() {
    Formula x = Formula.name("x");

    for (Operator operator : Operator.values()) {
      if (operator.arity() != 2) {
        assertThatThrownBy(() -> x.combine(operator, x))
            .isInstanceOf(IllegalArgumentException.class)
            .hasMessageContaining(operator.name() + " takes " + operator.arity());
      }
    }
  }
}
