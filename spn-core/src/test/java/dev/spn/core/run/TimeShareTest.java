package dev.spn.core.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The clock is a number that the tests count down. */
class TimeShareTest {
  private double left = 1000;

  /** The seconds that each point simulates for, if it would like so many. */
  private List<Integer> spend(int overhead, int... wanted) {
    List<Integer> spent = new ArrayList<>();
    TimeShare.Overhead measured = new TimeShare.Overhead();
    for (int point = 0; point < wanted.length; point++) {
      TimeShare share = new TimeShare(() -> left, wanted.length - point, 1, measured);
      left -= overhead;
      int seconds = 0;
      for (; seconds < wanted[point] && !share.isUsedUp(); seconds++) {
        left--;
      }
      share.finish();
      spent.add(seconds);
    }
    return spent;
  }

  @Test
  void everyPointHasTimeAlthoughEachTakesSomeBesidesItsShare() {
    assertThat(spend(20, 9999, 9999, 9999, 9999, 9999)).allMatch(seconds -> seconds >= 150);
    assertThat(left).isZero();
  }

  @Test
  void whatAPointDoesNotUseIsPassedOn() {
    assertThat(spend(0, 10, 10, 10, 9999)).containsExactly(10, 10, 10, 970);
  }

  @Test
  void pointsThatRunAtOnceEachHaveTheWholeTurn() {
    assertThat(TimeShare.of(100, 8, 4)).isEqualTo(4 * TimeShare.of(100, 8, 1));
  }

  @Test
  void withNoLimitNoShareEnds() {
    left = Double.POSITIVE_INFINITY;

    assertThat(spend(0, 5000, 5000)).containsExactly(5000, 5000);
  }

  @Test
  void theLastPointsBeginInTimeAlthoughOverheadTakesMostOfIt() {
    List<Integer> spent = spend(20, IntStream.generate(() -> 9999).limit(40).toArray());

    assertThat(spent.get(39)).isPositive();
    assertThat(left).isZero();
  }
}
