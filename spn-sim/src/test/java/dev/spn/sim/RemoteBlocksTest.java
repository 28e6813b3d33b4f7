package dev.spn.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Net;
import dev.spn.api.result.Results;
import dev.spn.api.service.Context;
import dev.spn.api.service.Dispatcher;
import dev.spn.api.service.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemoteBlocksTest {
  /** Serves each serialized task in this process, as another machine would. */
  private static final class LoopbackDispatcher implements Dispatcher {
    private final Context services;
    int served;

    LoopbackDispatcher(Context services) {
      this.services = services;
    }

    @Override
    public int slots() {
      return 3;
    }

    @Override
    public void send(
        String solver,
        Net net,
        List<byte[]> tasks,
        Consumer<byte[]> replies,
        Runnable cancellationCheck) {
      tasks.forEach(task -> replies.accept(new SimulationSolver().serve(net, task, services)));
      served += tasks.size();
    }
  }

  /** A round is sent if it has millions of events, or is the first one of batch means. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"steady(#Jobs); 16", "average(#Jobs, 2000); 1000", "mttf(#Jobs < 10); 1000"})
  void noDigitDependsOnWhereTheBlocksRun(String query, int replications) {
    String model =
        "place Jobs capacity 10 transition arrive: -> Jobs @ exp(1) transition serve: Jobs -> @"
            + " exp(2) measure m = "
            + query;
    Options options = Options.builder().replications(replications).until(2000).threads(1).build();
    List<LoopbackDispatcher> dispatchers = new ArrayList<>();

    Results remote =
        ScriptedSolver.simulate(
            model,
            options,
            (net, measures, services) -> {
              dispatchers.add(new LoopbackDispatcher(services));
              return new SimulationSolver()
                  .solve(
                      net,
                      measures,
                      ScriptedSolver.withService(services, Dispatcher.class, dispatchers.get(0)));
            });
    Results local = Models.SPN.simulate(Models.SPN.parse(model), options);

    assertThat(dispatchers.get(0).served).isGreaterThan(1);
    assertThat(remote.answers()).isEqualTo(local.answers());
    assertThat(remote.firings()).isEqualTo(local.firings());
  }
}
