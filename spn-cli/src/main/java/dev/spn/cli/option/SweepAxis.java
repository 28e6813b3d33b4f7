package dev.spn.cli.option;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.api.text.DecimalCommas;
import dev.spn.core.Spn;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** An argument of {@code --over}: a parameter, and lists and ranges of its values. */
public record SweepAxis(String name, List<Double> values) {
  private static final int MAX_VALUES = 1_000_000;
  private static final String FORMS =
      "write a list, as in mu=1,2,5, or a range, as in mu=0:1:0.1 or mu=1e-6:1:x10; a comma always"
          + " separates values";

  /** The grid of all arguments of {@code --over}, which must not clash with those of {@code -p}. */
  public static Map<String, List<Double>> grid(
      Spn spn, List<String> axes, List<String> parameters) {
    Map<String, List<Double>> grid = new LinkedHashMap<>();
    for (String text : axes) {
      SweepAxis axis = parse(spn, text);
      if (parameters.stream()
          .flatMap(setting -> NamedFormula.parse(spn, "-p", setting).stream())
          .anyMatch(setting -> setting.name().equals(axis.name()))) {
        throw new ModelException(
            Location.NONE, "both -p and --over set " + Names.quote(axis.name()), "leave one out");
      }
      if (grid.put(axis.name(), axis.values()) != null) {
        throw new ModelException(
            Location.NONE,
            "--over names " + Names.quote(axis.name()) + " twice",
            "give its values in one list");
      }
    }
    return grid;
  }

  /** A warning for each list whose commas look like decimal or thousands marks. */
  public static List<String> commaWarnings(List<String> axes) {
    return axes.stream()
        .flatMap(text -> DecimalCommas.inList(text).stream())
        .map(warning -> "--over: " + warning)
        .toList();
  }

  /** Parses one argument, such as {@code mu=1,2,5} or {@code mu=0:1:0.1}. */
  public static SweepAxis parse(Spn spn, String text) {
    int equals = text.lastIndexOf('=');
    if (equals < 1) {
      throw new ModelException(
          Location.NONE, "--over " + text + " has no name or no values", FORMS);
    }
    String name = text.substring(0, equals).strip().replace("\"", "");
    ToDoubleFunction<String> number = item -> number(spn, name, item);
    List<Double> values = new ArrayList<>();
    for (String item : items(text.substring(equals + 1))) {
      String[] parts = item.split(":", -1);
      if (parts.length > 3 || Stream.of(parts).anyMatch(String::isBlank)) {
        throw new ModelException(
            Location.NONE, "--over " + text + " has a missing or a spare value", FORMS);
      }
      if (parts.length == 1) {
        values.add(number.applyAsDouble(item));
      } else {
        String step = parts.length == 2 ? "1" : parts[2].strip();
        boolean geometric = step.startsWith("x");
        double[] range =
            Stream.of(parts[0], parts[1], step.substring(geometric ? 1 : 0))
                .mapToDouble(number)
                .toArray();
        values.addAll(range(range[0], range[1], range[2], geometric, item));
      }
    }
    return new SweepAxis(name, values);
  }

  /** Splits at the commas outside parentheses. */
  private static List<String> items(String list) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < list.length(); i++) {
      depth += list.charAt(i) == '(' ? 1 : list.charAt(i) == ')' ? -1 : 0;
      if (list.charAt(i) == ',' && depth == 0) {
        items.add(list.substring(start, i));
        start = i + 1;
      }
    }
    items.add(list.substring(start));
    return items;
  }

  private static double number(Spn spn, String name, String item) {
    Formula formula = spn.formula(Source.of("--over " + name, item));
    try {
      return spn.parse("param value = 0 place Any")
          .with("value", formula)
          .boundParameters()
          .get(0)
          .value();
    } catch (ModelException e) {
      throw new ModelException(
          formula.location(), item.strip() + " is not a number, or a formula of numbers", FORMS);
    }
  }

  /** Steps in decimal, so that the fourth value of 0:1:0.1 is 0.3 as typed. */
  private static List<Double> range(
      double from, double to, double step, boolean geometric, String text) {
    double steps =
        Math.floor((geometric ? Math.log(to / from) / Math.log(step) : (to - from) / step) + 1e-9);
    if (!(steps >= 0 && steps < MAX_VALUES && Double.isFinite(from + step))) {
      String cause =
          steps < 0
              ? "its step leads away from it"
              : geometric && !(to / from > 0 && from != 0)
                  ? "a factor cannot leave 0 or change the sign"
                  : step == (geometric ? 1 : 0)
                      ? "its step changes nothing"
                      : "it may take at most " + MAX_VALUES + " steps";
      throw new ModelException(
          Location.NONE, "the range " + text + " does not reach its end: " + cause, FORMS);
    }
    if (steps == 0 && from != to) {
      throw new ModelException(
          Location.NONE,
          "the range " + text + " has only its first value, since one step passes its end",
          FORMS);
    }
    BigDecimal by = BigDecimal.valueOf(step);
    return Stream.iterate(
            BigDecimal.valueOf(from),
            value -> geometric ? value.multiply(by, MathContext.DECIMAL128) : value.add(by))
        .limit((long) steps + 1)
        .map(BigDecimal::doubleValue)
        .toList();
  }
}
