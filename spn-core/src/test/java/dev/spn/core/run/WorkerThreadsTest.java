package dev.spn.core.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkerThreadsTest {
  @Test
  void everyTaskRunsOnceAndNoHelperOutlivesTheTeam() {
    WorkerThreads workers = new WorkerThreads(4, null);
    AtomicIntegerArray runs = new AtomicIntegerArray(7);
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    workers.open();
    for (int batch = 0; batch < 2000; batch++) {
      workers.run(
          7,
          task -> {
            runs.incrementAndGet(task);
            threads.add(Thread.currentThread());
          });
    }
    workers.close();

    assertThat(IntStream.range(0, 7).map(runs::get)).containsOnly(2000);
    assertThat(threads).filteredOn(Thread::isAlive).isSubsetOf(Thread.currentThread());
  }

  @Test
  void theLowestFailedTaskDecidesTheError() {
    WorkerThreads workers = new WorkerThreads(4, null);
    workers.open();

    assertThatThrownBy(
            () ->
                workers.run(
                    100,
                    task -> {
                      if (task >= 10) {
                        throw new IllegalStateException("task " + task);
                      }
                    }))
        .hasMessage("task 10");
    workers.close();
  }
}
