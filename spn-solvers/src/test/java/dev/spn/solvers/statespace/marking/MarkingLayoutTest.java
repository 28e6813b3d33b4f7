package dev.spn.solvers.statespace.marking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Net;
import dev.spn.core.Spn;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MarkingLayoutTest {
  private static Net places(int... tokens) {
    return Spn.load()
        .parse(
            IntStream.range(0, tokens.length)
                .mapToObj(place -> "place P" + place + " = " + tokens[place])
                .collect(Collectors.joining("\n")))
        .net();
  }

  private static int[] roundTrip(MarkingLayout layout, int[] marking) {
    long[] packed = new long[layout.words()];
    layout.pack(marking, packed, 0);
    int[] unpacked = new int[marking.length];
    layout.unpack(packed, 0, unpacked);
    return unpacked;
  }

  @Test
  void spareBitsGoToTheNarrowestFields() {
    MarkingLayout layout = MarkingLayout.guess(places(1 << 24, 1 << 24, 1));
    assertThat(layout.maxTokens(2)).isEqualTo((1 << 13) - 1);
  }

  @Test
  void anOverflowTakesUnusedBitsBeforeAnotherWord() {
    MarkingLayout layout = MarkingLayout.guess(places(1, 1, 1, 1, 1, 1, 1, 1, 1));
    int[] held = {127, 3, 1, 1, 100, 1, 1, 1, 1};
    MarkingLayout wider = layout.widen(new MarkingLayout.Overflow(0, 128), held);
    held[0] = 128;
    assertThat(wider.words()).isEqualTo(1);
    assertThat(roundTrip(wider, held)).isEqualTo(held);
  }

  @Test
  void bitsThatAreInUseAreKept() {
    MarkingLayout layout = MarkingLayout.guess(places(1, 1, 1, 1, 1, 1, 1, 1, 1));
    int[] held = new int[9];
    Arrays.fill(held, 127);
    MarkingLayout wider = layout.widen(new MarkingLayout.Overflow(0, 128), held);
    held[0] = 128;
    assertThat(wider.words()).isEqualTo(2);
    assertThat(roundTrip(wider, held)).isEqualTo(held);
  }
}
