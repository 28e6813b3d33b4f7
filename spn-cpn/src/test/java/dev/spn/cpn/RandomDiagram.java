package dev.spn.cpn;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A diagram of at most seven units, many of them alike, with blocks of every kind. */
final class RandomDiagram {
  private static final List<String> TIMINGS =
      List.of(
          "fail exp(0.3) repair exp(1)",
          "degrade exp(0.5) fail exp(0.1) wearout exp(0.7) maintain exp(2) repair exp(0.9)");

  final List<String> units = new ArrayList<>();
  final String text;
  private final StringBuilder declarations = new StringBuilder();

  RandomDiagram(long seed) {
    Random random = new Random(seed);
    String system = block(random, 2 + random.nextInt(6));
    text = declarations + "system S = " + system + "\n";
  }

  private String part(Random random, int size) {
    if (size > 1) {
      return block(random, size);
    }
    if (random.nextInt(12) == 0 && !units.isEmpty()) {
      return "series(" + units.get(0) + ")";
    }
    String unit = "U" + units.size();
    units.add(unit);
    declarations.append("unit %s { %s }\n".formatted(unit, TIMINGS.get(random.nextInt(2))));
    return unit;
  }

  /** A branch is often drawn from the seed of the one before, which makes them alike. */
  private String block(Random random, int size) {
    List<String> branches = new ArrayList<>();
    long seed = random.nextLong();
    int share = 1 + random.nextInt(size / 2);
    for (int left = size; left > 0; left -= share) {
      seed = random.nextInt(4) == 0 ? random.nextLong() : seed;
      branches.add(part(new Random(seed), Math.min(share, left)));
    }
    int k = 1 + random.nextInt(branches.size());
    String list = String.join(", ", branches) + ")";
    return switch (random.nextInt(5)) {
      case 0 -> "series(" + list;
      case 1 -> "parallel(" + list;
      case 2 -> "atleast(" + k + ", " + list;
      case 3 -> "failsat(" + k + ", " + list;
      default -> "weighted(" + (k + 1) + ", 2*" + list;
    };
  }
}
