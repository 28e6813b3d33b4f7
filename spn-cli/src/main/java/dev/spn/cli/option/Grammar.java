package dev.spn.cli.option;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Declares the flags of one command to picocli. Its annotations would do the same, but reading them
 * takes a tenth of a small run.
 *
 * <p>An option is declared by its synopsis, as the help shows it: {@code "-o --output FILE"} has
 * two names and a value, and {@code "--debug"} is a switch. The help lists options by their {@code
 * order}.
 */
public final class Grammar {
  private final CommandSpec spec;

  /** A grammar with no flags, whose {@link CommandSpec#userObject} is the command. */
  public Grammar(Object command) {
    spec = CommandSpec.wrapWithoutInspection(command);
  }

  /** What picocli parses by. */
  public CommandSpec spec() {
    return spec;
  }

  /** Adds an option with one value. */
  public <T> Flag<T> option(int order, String synopsis, Class<T> type, String description) {
    return add(named(order, synopsis, description).type(type));
  }

  /** Adds an option with no value. */
  public Flag<Boolean> toggle(int order, String synopsis, String description) {
    return add(named(order, synopsis, description).type(boolean.class).initialValue(false));
  }

  /** Adds the switch that asks for the help. */
  public void help(int order) {
    add(named(order, "-h --help", "Show this help.").usageHelp(true));
  }

  /** Adds an option that may be given any number of times. */
  public <T> Flag<List<T>> list(int order, String synopsis, Class<T> type, String description) {
    return add(repeated(order, synopsis, type, description));
  }

  /** Adds an option that must be given once or more. */
  public <T> Flag<List<T>> nonEmptyList(
      int order, String synopsis, Class<T> type, String description) {
    return add(repeated(order, synopsis, type, description).required(true));
  }

  /** Adds an option whose values are pairs, {@code KEY=VALUE}. */
  public Flag<Map<String, String>> map(int order, String synopsis, String description) {
    return add(
        named(order, synopsis, description)
            .type(Map.class)
            .auxiliaryTypes(String.class, String.class)
            .initialValue(new LinkedHashMap<String, String>()));
  }

  /** Adds the next positional parameter, which is required. */
  public <T> Flag<T> positional(String label, Class<T> type, String description) {
    PositionalParamSpec parameter =
        PositionalParamSpec.builder()
            .index(Integer.toString(spec.positionalParameters().size()))
            .arity("1")
            .required(true)
            .paramLabel(label)
            .type(type)
            .description(description)
            .build();
    spec.addPositional(parameter);
    return new Flag<>(parameter);
  }

  private static OptionSpec.Builder repeated(
      int order, String synopsis, Class<?> type, String description) {
    return named(order, synopsis, description)
        .type(List.class)
        .auxiliaryTypes(type)
        .initialValue(new ArrayList<>());
  }

  private static OptionSpec.Builder named(int order, String synopsis, String description) {
    List<String> names = new ArrayList<>(List.of(synopsis.split(" ", -1)));
    int last = names.size() - 1;
    String label = names.get(last).startsWith("-") ? "" : names.remove(last);
    return OptionSpec.builder(names.toArray(new String[0]))
        .paramLabel(label)
        .order(order)
        .description(description);
  }

  private <T> Flag<T> add(OptionSpec.Builder builder) {
    OptionSpec option = builder.build();
    spec.addOption(option);
    return new Flag<>(option);
  }
}
