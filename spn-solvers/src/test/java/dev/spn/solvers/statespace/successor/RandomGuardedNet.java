package dev.spn.solvers.statespace.successor;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * The text of a random net in the style of guarded commands: guards that compare places with
 * numbers, and arcs that reset a place. Capacities keep it bounded.
 */
final class RandomGuardedNet {
  private static final int PLACES = 5;
  private static final List<String> COMPARISONS = List.of("==", "!=", "<", "<=", ">", ">=");
  private static final List<String> BOUNDS =
      List.of("0", "0", "1", "1", "2", "two", "3", "1.5", "0.5", "(-1)", "1e30");

  private final Random random;
  private final StringBuilder text = new StringBuilder("param two = 2\n");

  RandomGuardedNet(Random random) {
    this.random = random;
    int idlePlaces = random.nextInt(3) == 0 ? 2 : 0;
    for (int p = 0; p < PLACES; p++) {
      text.append("place P" + p + " = 1 capacity " + (2 + random.nextInt(2)) + "\n");
      // These spread the others over several words.
      for (int i = 0; i < idlePlaces; i++) {
        text.append("place Idle" + p + "_" + i + " = 1000\n");
      }
    }
    text.append("let shared = " + comparison() + " && " + comparison() + "\n");
    for (int p = 0; p < PLACES; p++) {
      text.append("transition fill" + p + ": -> P" + p + " @ exp(1)\n");
    }
    if (random.nextInt(3) == 0) {
      addDirectCommands();
    } else {
      addAnyCommands();
    }
  }

  /** Transitions that all need no cache: each resets one place, within a range of two others. */
  private void addDirectCommands() {
    for (int t = 0; t < 6; t++) {
      String reset = place();
      text.append("transition t" + t + ": (#" + reset + ")*" + reset)
          .append(" -> " + random.nextInt(3) + "*" + reset + " @ exp(" + (2 + t) + ")")
          .append(" when #" + place() + " == " + random.nextInt(3) + " && #" + place() + "\n");
    }
  }

  private void addAnyCommands() {
    for (int t = 0; t < 12; t++) {
      text.append("transition t" + t + ": " + arcs() + " @ exp(" + (2 + t))
          .append(random.nextInt(6) == 0 ? " * #" + place() + ")" : ")")
          .append(random.nextInt(4) == 0 ? " servers 2" : "")
          .append(" when " + condition(2) + "\n");
    }
    if (random.nextInt(3) == 0) {
      text.append("transition flush: (#P0)*P0 -> @ immediate when #P0 > 1 && #P1 == 2\n");
    }
  }

  private String arcs() {
    List<String> inputs = new ArrayList<>();
    List<String> outputs = new ArrayList<>();
    int first = random.nextInt(PLACES);
    for (int i = random.nextInt(3); i >= 0; i--) {
      String place = "P" + (first + 2 * i) % PLACES;
      inputs.add(
          switch (random.nextInt(8)) {
            case 0 -> "(#" + place() + ")*" + place;
            case 1, 2, 3 -> random.nextInt(3) + "*" + place;
            default -> "(#" + place + ")*" + place;
          });
      outputs.add(
          (random.nextInt(10) == 0 ? "(#" + place() + ")" : random.nextInt(4)) + "*" + place);
    }
    return String.join(" + ", inputs) + " -> " + String.join(" + ", outputs);
  }

  private String condition(int depth) {
    return switch (random.nextInt(depth == 0 ? 6 : 12)) {
      case 0 -> "#" + place();
      case 1 -> "shared";
      case 6, 7 -> "(" + condition(depth - 1) + " && " + condition(depth - 1) + ")";
      case 8 -> "(" + condition(depth - 1) + " || " + condition(depth - 1) + ")";
      case 9 -> "(!(" + condition(depth - 1) + " || " + condition(depth - 1) + "))";
      case 10, 11 -> "(!" + condition(depth - 1) + ")";
      default -> comparison();
    };
  }

  private String comparison() {
    String tokens = "#" + place();
    String other = random.nextInt(8) == 0 ? "#" + place() : pick(BOUNDS);
    String sign = " " + pick(COMPARISONS) + " ";
    return "(" + (random.nextBoolean() ? tokens + sign + other : other + sign + tokens) + ")";
  }

  private String place() {
    return "P" + random.nextInt(PLACES);
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
