package dev.spn.sim.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class EventQueueTest {
  @Property(seed = "1", tries = 200)
  void itAgreesWithASearchOfAllDeadlines(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    EventQueue queue = new EventQueue();
    Map<Integer, DoubleDoubleTime> plain = new HashMap<>();
    DoubleDoubleTime start = DoubleDoubleTime.of(1e6);
    // With few slots it stays a list; with many it becomes a heap, and a list again when cleared.
    int slots = random.nextBoolean() ? 60 : random.nextInt(1, 30);
    for (int step = 0; step < 500; step++) {
      if (random.nextInt(300) == 0) {
        queue.clear();
        plain.clear();
      }
      int slot = queue.isEmpty() || random.nextBoolean() ? random.nextInt(slots) : queue.first();
      if (random.nextInt(3) == 0) {
        queue.remove(slot);
        plain.remove(slot);
      } else {
        DoubleDoubleTime deadline = DoubleDoubleTime.of(1e6 + random.nextInt(4));
        deadline.add(random.nextInt(8) * 1e-13, 0);
        queue.put(slot, deadline);
        plain.put(slot, deadline);
      }
      assertThat(queue.isEmpty()).isEqualTo(plain.isEmpty());
      for (DoubleDoubleTime deadline : plain.values()) {
        assertThat(deadline.since(plain.get(queue.first()))).isNotNegative();
      }
      assertThat(queue.contains(slot)).isEqualTo(plain.containsKey(slot));
      assertThat(queue.untilFirst(start))
          .isEqualTo(
              plain.isEmpty() ? Double.POSITIVE_INFINITY : start.until(plain.get(queue.first())));
      assertThat(queue.until(slot, start))
          .isEqualTo(
              plain.containsKey(slot) ? start.until(plain.get(slot)) : Double.POSITIVE_INFINITY);
    }
  }
}
