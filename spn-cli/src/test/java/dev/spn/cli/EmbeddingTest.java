package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.spn.api.estimate.Answer;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import dev.spn.core.Study;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddingTest {
  private static final Spn SPN = Spn.load();
  private static final Options THREE_THREADS = Options.builder().threads(3).precision(0.02).build();

  private final ExecutorService pool = Executors.newFixedThreadPool(4);

  @AfterEach
  void stopThePool() {
    pool.shutdownNow();
  }

  private static Model example(String name) {
    return SPN.read(Path.of(System.getProperty("examples"), name));
  }

  private static List<Thread> workers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("spn-"))
        .toList();
  }

  @Test
  void oneInstanceServesManyThreadsAndLeavesNoneBehind() throws Exception {
    Spn fresh = Spn.load();
    List<Model> models =
        List.of(
            example("manufacturing.spn").with("k", 3),
            example("retrial.spn"),
            example("plant.rbd"),
            example("mm1.spn"));
    List<Callable<Map<String, Answer>>> calls = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      Model model = models.get(i % 4);
      calls.add(() -> fresh.solve(model, THREE_THREADS).answers());
    }

    List<Future<Map<String, Answer>>> answers = pool.invokeAll(calls);

    for (int i = 0; i < 12; i++) {
      assertThat(answers.get(i).get()).isEqualTo(calls.get(i).call());
    }
    assertThat(workers()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "simulation"})
  void workReportsItsProgressAndEndsWhenItIsCancelled(String solver) throws Exception {
    CompletableFuture<String> status = new CompletableFuture<>();
    CompletableFuture<Throwable> end = new CompletableFuture<>();
    Options options =
        THREE_THREADS.toBuilder()
            .solver(solver)
            .precision(1e-7)
            .progress(text -> status.complete(text.get()))
            .build();
    Model large = example("kanban.spn").with("n", 9);
    Future<?> work =
        pool.submit(() -> end.complete(catchThrowable(() -> SPN.solve(large, options))));

    assertThat(status.get()).containsPattern("\\d");
    work.cancel(true);

    assertThat(end.get()).isInstanceOf(CancellationException.class);
    assertThat(workers()).isEmpty();
  }

  @Test
  void anyExecutorGivesTheSameDigitsAndNoThreadIsStarted() throws Exception {
    Model model = example("mm1.spn");
    AtomicInteger lent = new AtomicInteger();
    List<Thread> started = new ArrayList<>();
    Options options = THREE_THREADS.toBuilder().progress(text -> started.addAll(workers())).build();
    List<Runnable> late = new ArrayList<>();
    List<Executor> executors =
        List.of(
            task -> {
              lent.incrementAndGet();
              pool.execute(task);
            },
            Runnable::run,
            late::add,
            task -> {
              throw new RejectedExecutionException();
            });

    for (Executor executor : executors) {
      assertThat(Spn.builder().executor(executor).build().simulate(model, options).answers())
          .isEqualTo(SPN.simulate(model, THREE_THREADS).answers());
    }

    late.forEach(Runnable::run);
    assertThat(lent).hasValue(2);
    assertThat(started).isEmpty();
    pool.shutdown();
    assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
  }

  @Test
  void aGuiceModuleReplacesOurServicesAndAddsItsOwn() {
    Analysis analysis = mock(Analysis.class);
    when(analysis.name()).thenReturn("clock");
    when(analysis.description()).thenReturn("asks for a service");
    when(analysis.analyse(any(), any(), any()))
        .thenAnswer(call -> Map.of("step", call.<Context>getArgument(2).service(Duration.class)));
    Cancellation always =
        () -> {
          throw new CancellationException("by the module");
        };
    Spn spn =
        Spn.builder()
            .plugin(analysis)
            .module(binder -> binder.bind(Duration.class).toInstance(Duration.ofDays(1)))
            .module(binder -> binder.bind(Cancellation.class).toInstance(always))
            .build();
    Study study = spn.study(example("kanban.spn"), Options.defaults());

    assertThat(study.analyse("clock").facts()).containsEntry("step", Duration.ofDays(1));
    assertThatThrownBy(study::solve).hasMessage("by the module");
  }
}
