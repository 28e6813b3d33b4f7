package dev.spn.sim;

import static dev.spn.sim.Models.SPN;
import static dev.spn.sim.Models.firings;
import static dev.spn.sim.Models.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verifyNoMoreInteractions;

import dev.spn.api.net.Model;
import dev.spn.api.net.Place;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulation;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mockito.InOrder;

class SteppingTest {
  private static final String PUMP =
      """
      param delay = 2, twice = 2 * delay, room = 5, open = 1
      place Demand, Done capacity room
      transition pump: Demand -> Done @ det(delay) when open
      measure busy = steady(#Demand > 0), flow = throughput(pump), life = mttf(#Done == 0)
      """;

  @Test
  void aListenerHearsTheChangesAndThenTheFiring() {
    Simulation simulation = start(PUMP);
    Simulation.Listener listener = mock(Simulation.Listener.class);
    simulation.addListener(listener);
    simulation.advanceTo(1);
    simulation.setTokens("Demand", 1);
    simulation.advanceTo(4);

    List<Place> places = simulation.net().places();
    InOrder order = inOrder(listener);
    order.verify(listener).markingChanged(1, places.get(0), 0, 1);
    order.verify(listener).markingChanged(3, places.get(0), 1, 0);
    order.verify(listener).markingChanged(3, places.get(1), 0, 1);
    order.verify(listener).fired(3, simulation.net().transitions().get(0));
    verifyNoMoreInteractions(listener);
    assertThat(simulation.runningValue("busy")).isEqualTo(0.5);
    assertThat(simulation.runningValue("flow")).isEqualTo(0.25);
    assertThat(simulation.runningValue("life")).isEqualTo(3);
    assertThat(simulation.step()).isEmpty();
  }

  @Test
  void aParameterCountsFromWhenItIsSet() {
    Simulation simulation = start(PUMP);
    simulation.setTokens("Demand", 3);
    simulation.advanceTo(1);
    simulation.setParameter("delay", 5);
    assertThat(firings(simulation, 8)).isEqualTo("pump@2 pump@7");
    simulation.setParameter("open", 0);
    assertThat(firings(simulation, 99)).isEmpty();
  }

  @Test
  void whatCannotBeSetIsRefused() {
    Simulation simulation = start(PUMP);
    assertThatThrownBy(() -> simulation.setTokens("Done", 6)).hasMessageContaining("from 0 to 5");
    assertThatThrownBy(() -> simulation.setTokens("Dome", 1)).hasMessageContaining("did you mean");
    assertThatThrownBy(() -> simulation.setParameter("twice", 1)).hasMessageContaining("follows");
    assertThatThrownBy(() -> simulation.setParameter("room", 1)).hasMessageContaining("capacity");
    assertThatThrownBy(() -> simulation.advanceTo(-1)).isInstanceOf(IllegalArgumentException.class);
  }

  /** The estimate runs as bytecode, and the steps by the tables, on the same random numbers. */
  @Test
  void theCompiledPathIsTheSteppedOneWhereverThatStops() {
    Model model =
        SPN.parse(
            """
            place A = 6, B capacity 4, C
            let odd = #A % 2 != 0 || !(#B <= 1) && #C >= 1
            transition a: A -> B @ exp(1) servers 3
            transition b: 2*B -> 2*C @ exp(odd ? 2 : sqrt(#B)) servers inf unless 3*C
            transition c: C -> A @ exp(max(0.1, min(abs(-#A), 3)^2 / 4)) when #A < 5 || #B == 0
            transition d: B -> A @ exp(log(2 + #C) + exp(-floor(#A / 2)) + ceil(#B / 3) - 1)
            measure x = average(#A * #B - #C, 5000), n = firings(b, 5000), r = accumulated(odd, 5000)
            """);
    Results whole = SPN.simulate(model, Options.builder().replications(1).build());
    Simulation stepped = SPN.study(model, Options.defaults()).simulation();
    for (int time = 1; time <= 5000; time++) {
      stepped.advanceTo(time);
    }

    assertThat(whole.firings()).hasValue(stepped.firings());
    for (String measure : List.of("x", "n", "r")) {
      assertThat(whole.get(measure).value())
          .isCloseTo(stepped.runningValue(measure), withinPercentage(1e-7));
    }
  }
}
