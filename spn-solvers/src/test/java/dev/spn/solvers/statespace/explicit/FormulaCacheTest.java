package dev.spn.solvers.statespace.explicit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FormulaCacheTest {
  @Test
  void aStateGetsOnlyTheValuesOfOneWithTheSameTokensInThePlacesRead() {
    MarkingLayout layout = MarkingLayout.ofWords(2);
    MarkingTable table = new MarkingTable(layout);
    Random random = new Random(1);
    long[] packed = new long[layout.words()];
    while (table.size() < 20_000) {
      layout.pack(random.ints(layout.places(), 0, 60).toArray(), packed, 0);
      table.add(packed, 0);
    }
    FormulaCache cache =
        new FormulaCache(table, layout.mask(BitSet.valueOf(new long[] {0b1001})), 2);

    int hits = 0;
    double[] found = new double[2];
    for (int state = 0; state < table.size(); state++) {
      double[] values = {table.marking(state)[0], table.marking(state)[3]};
      if (cache.get(state, found)) {
        assertThat(found).isEqualTo(values);
        hits++;
      } else {
        cache.put(state, values);
      }
    }

    assertThat(hits).isGreaterThan(table.size() / 4);
  }
}
