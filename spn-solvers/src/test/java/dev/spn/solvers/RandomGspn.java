package dev.spn.solvers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A small bounded GSPN as plain data, with the firing rule written out the obvious way. */
public final class RandomGspn {
  private static final int INFINITE = 99;

  final int[] initial;
  final int[] capacity;
  final List<Rule> rules = new ArrayList<>();

  /** A place index of -1 means that the feature is absent. */
  record Rule(
      int[] in,
      int[] out,
      boolean immediate,
      double intensity,
      int scaledBy,
      int servers,
      int priority,
      int inhibitor,
      int threshold,
      int guardPlace,
      int flushed) {}

  public RandomGspn(Random random, double decades) {
    int places = 2 + random.nextInt(3);
    capacity = random.ints(places, 1, 4).toArray();
    initial = Arrays.stream(capacity).map(most -> random.nextInt(most + 1)).toArray();
    for (int count = 4 + random.nextInt(7); count > 0; count--) {
      boolean immediate = random.nextInt(4) == 0;
      int[] in = arcs(random, places, immediate);
      int flushed = sometimes(random, places, 8);
      if (flushed >= 0) {
        in[flushed] = 0;
      }
      rules.add(
          new Rule(
              in,
              arcs(random, places, false),
              immediate,
              Math.pow(10, decades * (random.nextDouble() - 0.5)),
              sometimes(random, places, 5),
              new int[] {1, 2, INFINITE}[random.nextInt(3)],
              1 + random.nextInt(2),
              sometimes(random, places, 4),
              1 + random.nextInt(2),
              sometimes(random, places, 6),
              flushed));
    }
  }

  /**
   * Tokens on a ring, with thousands of markings, and idle places that may spread those over
   * several words. Immediate transitions move tokens to later places only, so they form no loop.
   */
  public RandomGspn(Random random) {
    int ring = 8 + random.nextInt(4);
    int stride = random.nextBoolean() ? 1 : 2 + random.nextInt(6);
    int places = ring * stride;
    initial = new int[places];
    capacity = random.ints(places, 0, 5).map(odds -> odds == 0 ? 4 : INFINITE).toArray();
    for (int place = 0; place < places; place++) {
      initial[place] = place % stride > 0 ? 3 : place < 7 * stride ? 1 : 0;
    }
    for (int t = 0, count = ring + (random.nextInt(8) == 0 ? 60 : 5); t < count; t++) {
      int from = t < ring ? t : random.nextInt(ring);
      int to = t < ring ? (t + 1) % ring : random.nextInt(ring);
      int[] in = new int[places];
      int[] out = new int[places];
      in[from * stride] = t < ring ? 1 : 1 + random.nextInt(2);
      out[to * stride] = in[from * stride];
      rules.add(
          new Rule(
              in,
              out,
              t >= ring && t < ring + 5 && to > from && random.nextBoolean(),
              1 + random.nextInt(9),
              t < ring ? -1 : Math.max(-1, stride * sometimes(random, ring, 5)),
              new int[] {1, 2, INFINITE}[random.nextInt(3)],
              1 + random.nextInt(2),
              t < ring ? -1 : Math.max(-1, stride * sometimes(random, ring, 3)),
              1 + random.nextInt(2),
              t < ring ? -1 : Math.max(-1, stride * sometimes(random, ring, 4)),
              -1));
    }
  }

  /**
   * Adds to a ring two immediate transitions in conflict, which take a pair of tokens from one
   * place to either of two later ones.
   */
  public RandomGspn withImmediateChoice(Random random) {
    int from = random.nextInt(5);
    for (int later = from; later < from + 2; later++) {
      // The first rules are the steps round the ring.
      int[] in = Arrays.stream(rules.get(from).in).map(weight -> 2 * weight).toArray();
      int[] out = Arrays.stream(rules.get(later).out).map(weight -> 2 * weight).toArray();
      rules.add(new Rule(in, out, true, 1 + random.nextInt(9), -1, 1, 1, -1, 1, -1, -1));
    }
    return this;
  }

  /** Puts before a ring's transitions this many that need more tokens than there are. */
  public RandomGspn afterDeadTransitions(int count) {
    int[] in = Arrays.stream(rules.get(0).in).map(weight -> 8 * weight).toArray();
    rules.addAll(
        0,
        Collections.nCopies(
            count, new Rule(in, new int[in.length], false, 1, -1, 1, 1, -1, 1, -1, -1)));
    return this;
  }

  private static int sometimes(Random random, int places, int odds) {
    return random.nextInt(odds) == 0 ? random.nextInt(places) : -1;
  }

  private static int[] arcs(Random random, int places, boolean atLeastOne) {
    int[] weights = new int[places];
    for (int arcs = atLeastOne ? 1 + random.nextInt(2) : (2 + random.nextInt(7)) / 4;
        arcs > 0;
        arcs--) {
      weights[random.nextInt(places)]++;
    }
    return weights;
  }

  /** The rate or the weight, or 0 if it is disabled. */
  double intensity(Rule rule, List<Integer> marking) {
    int degree = Integer.MAX_VALUE;
    for (int place = 0; place < initial.length; place++) {
      int taken = taken(rule, marking, place);
      if (marking.get(place) < taken
          || marking.get(place) - taken + rule.out[place] > capacity[place]) {
        return 0;
      }
      degree = taken > 0 ? Math.min(degree, marking.get(place) / taken) : degree;
    }
    if ((rule.inhibitor >= 0 && marking.get(rule.inhibitor) >= rule.threshold)
        || (rule.guardPlace >= 0 && marking.get(rule.guardPlace) == 1)) {
      return 0;
    }
    int busy = rule.immediate || degree == Integer.MAX_VALUE ? 1 : Math.min(rule.servers, degree);
    return rule.intensity * (rule.scaledBy < 0 ? 1 : marking.get(rule.scaledBy)) * busy;
  }

  List<Integer> fire(Rule rule, List<Integer> marking) {
    return IntStream.range(0, initial.length)
        .mapToObj(p -> marking.get(p) - taken(rule, marking, p) + rule.out[p])
        .toList();
  }

  private static int taken(Rule rule, List<Integer> marking, int place) {
    return place == rule.flushed ? marking.get(place) : rule.in[place];
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (int place = 0; place < initial.length; place++) {
      text.append("place P" + place + " = " + initial[place])
          .append(capacity[place] == INFINITE ? "\n" : " capacity " + capacity[place] + "\n");
    }
    for (int i = 0; i < rules.size(); i++) {
      Rule rule = rules.get(i);
      String intensity = rule.intensity + (rule.scaledBy < 0 ? "" : " * #P" + rule.scaledBy);
      text.append(
              "transition t" + i + ": " + side(rule.in, rule.flushed) + " -> " + side(rule.out, -1))
          .append(rule.immediate ? " @ immediate weight " + intensity : " @ exp(" + intensity + ")")
          .append(
              " priority "
                  + rule.priority
                  + " servers "
                  + (rule.servers == INFINITE ? "inf" : rule.servers))
          .append(rule.inhibitor < 0 ? "" : " unless " + rule.threshold + "*P" + rule.inhibitor)
          .append(rule.guardPlace < 0 ? "\n" : " when #P" + rule.guardPlace + " != 1\n");
    }
    return text.toString();
  }

  private static String side(int[] weights, int flushed) {
    return IntStream.range(0, weights.length)
        .filter(place -> weights[place] > 0 || place == flushed)
        .mapToObj(place -> (place == flushed ? "(#P" + place + ")" : weights[place]) + "*P" + place)
        .collect(Collectors.joining(" + "));
  }
}
