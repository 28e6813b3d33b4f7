package dev.spn.core.language;

import dev.spn.api.net.Delay;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes a model's net in the {@code .spn} language, with its parameters still symbolic. */
public final class SpnExporter implements Exporter {
  @Override
  public String name() {
    return "spn";
  }

  @Override
  public String description() {
    return "the .spn language";
  }

  @Override
  public List<String> extensions() {
    return List.of("spn");
  }

  @Override
  public void write(Model model, OutputStream out, Context context) throws IOException {
    Net net = model.net();
    if (model.attachment(Layout.class).isPresent()) {
      context.warn("the .spn language has no positions, so the drawing is left out");
    }
    if (net.transitions().stream()
        .anyMatch(transition -> transition.delay().filter(Delay::assumed).isPresent())) {
      context.warn("transitions with no timing are written as exp(1)");
    }
    out.write(text(net).getBytes(StandardCharsets.UTF_8));
  }

  /** The text from which the same net is read again. */
  public static String text(Net net) {
    StringBuilder text = new StringBuilder("net " + Names.spell(net.name()) + "\n");
    section(
        text, net.parameters(), parameter -> "param " + parameter + " = " + parameter.definition());
    section(text, net.places(), SpnExporter::place);
    section(text, net.lets(), let -> "let " + let + " = " + let.definition());
    section(
        text,
        net.variables(),
        variable ->
            "var "
                + variable
                + " = "
                + variable.initial()
                + variable.equation().map(slope -> "\nder " + variable + " = " + slope).orElse(""));
    section(text, net.transitions(), transition -> transition(net, transition));
    section(text, net.measures(), measure -> "measure " + measure);
    return text.toString();
  }

  private static <T> void section(StringBuilder text, List<T> items, Function<T, String> line) {
    text.append(items.isEmpty() ? "" : "\n");
    items.forEach(item -> text.append(line.apply(item)).append('\n'));
  }

  private static String place(Place place) {
    return "place "
        + place
        + unless(0, " = ", place.initial())
        + place.capacity().map(most -> " capacity " + most).orElse("");
  }

  private static String transition(Net net, Transition transition) {
    boolean infinite =
        transition.servers() instanceof Expression.Constant servers
            && Double.isInfinite(servers.value());
    return "transition "
        + transition
        + ":"
        + list(" ", transition.inputs(), " + ")
        + " ->"
        + list(" ", transition.outputs(), " + ")
        + " @ "
        + transition.delay().map(Delay::toString).orElse("immediate")
        + transition.guard().map(guard -> " when " + guard).orElse("")
        + list(" unless ", transition.inhibitors(), ", ")
        + (transition.hasWeight() && !transition.isImmediate()
            ? " weight " + transition.weight()
            : unless(1, " weight ", transition.weight()))
        + unless(1, " priority ", transition.priority())
        + (infinite ? " servers inf" : unless(1, " servers ", transition.servers()))
        + transition.drops().map(clock -> " drops " + clock).orElse("")
        + transition.policy().map(policy -> " policy " + Names.spell(policy)).orElse("")
        + (transition.blocksAfter() ? " blocking after" : "")
        + list(" resets ", transition.resets().stream().map(net.transitions()::get).toList(), ", ")
        + list(" sets ", transition.assignments(), ", ")
        + transition.seed().map(seed -> " seed " + seed).orElse("");
  }

  private static String unless(double usual, String prefix, Expression value) {
    return value instanceof Expression.Constant constant && constant.value() == usual
        ? ""
        : prefix + value;
  }

  private static String list(String prefix, List<?> items, String separator) {
    return items.isEmpty()
        ? ""
        : items.stream().map(Object::toString).collect(Collectors.joining(separator, prefix, ""));
  }
}
