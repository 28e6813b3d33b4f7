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
    for (int step = 0; step < 500; step++) {
      int slot = queue.isEmpty() || random.nextBoolean() ? random.nextInt(60) : queue.first();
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
      assertThat(queue.until(slot, start))
          .isEqualTo(
              plain.containsKey(slot) ? start.until(plain.get(slot)) : Double.POSITIVE_INFINITY);
    }
  }
}
