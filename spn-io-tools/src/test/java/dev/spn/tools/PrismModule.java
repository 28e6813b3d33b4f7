package dev.spn.tools;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The one module of a PRISM file, read so that its commands can be tried in any valuation. */
final class PrismModule {
  /** What an enabled command does. */
  record Step(String action, double rate, Map<String, Integer> target) {}

  private final Map<String, String> definitions = new HashMap<>();
  private final List<MatchResult> variables;
  private final List<MatchResult> commands;
  private final List<MatchResult> stateRewards;

  PrismModule(String text) {
    all("(?m)^(?:const \\w+|formula) (\\w+) = (.*);", text)
        .forEach(line -> definitions.put(line.group(1), line.group(2)));
    variables = all("(\\w+) : \\[0\\.\\.(.*)] init (.*);", text);
    commands = all("\\[(\\w+)] (.*) -> (.*) : (true|\\(\\w+' = .*);", text);
    stateRewards = all("rewards \".*\"\n  ([^\\[].*?) : (\\(.*|\\w+(\\(.*)?);", text);
  }

  private static List<MatchResult> all(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().toList();
  }

  private double value(String expression, Map<String, Integer> valuation) {
    return PrismExpression.evaluate(
        expression,
        name ->
            valuation.containsKey(name)
                ? valuation.get(name)
                : value(definitions.get(name), valuation));
  }

  /** The upper end of each variable's range, in the order of the file. */
  Map<String, Integer> ranges() {
    return column(2);
  }

  Map<String, Integer> initial() {
    return column(3);
  }

  private Map<String, Integer> column(int group) {
    Map<String, Integer> values = new LinkedHashMap<>();
    variables.forEach(each -> values.put(each.group(1), (int) value(each.group(group), Map.of())));
    return values;
  }

  /** Every valuation within the ranges, reachable or not. */
  List<Map<String, Integer>> valuations() {
    List<Map<String, Integer>> all = List.of(Map.of());
    for (Map.Entry<String, Integer> range : ranges().entrySet()) {
      all =
          all.stream()
              .flatMap(
                  partial ->
                      IntStream.rangeClosed(0, range.getValue())
                          .mapToObj(value -> with(partial, range.getKey(), value)))
              .toList();
    }
    return all;
  }

  private static Map<String, Integer> with(Map<String, Integer> valuation, String name, int value) {
    Map<String, Integer> changed = new HashMap<>(valuation);
    changed.put(name, value);
    return changed;
  }

  List<Double> stateRewards(Map<String, Integer> valuation) {
    return stateRewards.stream()
        .filter(item -> value(item.group(1), valuation) != 0)
        .map(item -> value(item.group(2), valuation))
        .toList();
  }

  List<Step> steps(Map<String, Integer> valuation) {
    List<Step> steps = new ArrayList<>();
    for (MatchResult command : commands) {
      if (value(command.group(2), valuation) != 0) {
        Map<String, Integer> target = valuation;
        for (MatchResult update : all("\\((\\w+)' = (.*?)\\)(?= & \\(\\w+'|$)", command.group(4))) {
          target = with(target, update.group(1), (int) value(update.group(2), valuation));
        }
        steps.add(new Step(command.group(1), value(command.group(3), valuation), target));
      }
    }
    return steps;
  }
}
