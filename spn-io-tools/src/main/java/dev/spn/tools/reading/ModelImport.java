package dev.spn.tools.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.service.Context;
import dev.spn.api.service.Unfolder;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import dev.spn.api.source.XmlElement;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The state of one import: the net so far, its layout, the errors found, and what had to be
 * assumed.
 */
public final class ModelImport {
  private static final int MAX_PROBLEMS = 200;

  public final NetBuilder net;

  private final Context context;
  private final List<Problem> problems = new ArrayList<>();
  private final List<Problem> unreadDelays = new ArrayList<>();
  private final Map<String, Set<String>> assumptions = new LinkedHashMap<>();
  private final Map<String, Layout.Point> places = new HashMap<>();
  private final Map<String, Layout.Point> transitions = new HashMap<>();

  /** Starts a net of this name. */
  public ModelImport(String name, Context context) {
    this.net = new NetBuilder(name);
    this.context = context;
  }

  /** Whether a document's first element has this name. */
  public static boolean hasRoot(String head, String name) {
    Matcher tag =
        Pattern.compile("<!--.*?-->|<(?:[\\w.-]++:)?([\\w.-]++)", Pattern.DOTALL).matcher(head);
    while (head.stripLeading().startsWith("<") && tag.find()) {
      if (tag.group(1) != null) {
        return tag.group(1).equals(name);
      }
    }
    return false;
  }

  /** The children of an element that have one of these names. */
  public static List<XmlElement> children(XmlElement parent, String... names) {
    return parent.children().stream()
        .filter(child -> List.of(names).contains(child.name()))
        .toList();
  }

  /** An attribute, unless it is missing or blank. */
  public static Optional<String> attribute(XmlElement element, String name) {
    return Optional.of(element.attribute(name).replace('\u00a0', ' ').strip())
        .filter(value -> !value.isEmpty());
  }

  /** The name that an attribute gives to an element. */
  public static Formula.Name name(XmlElement element, String attribute) {
    String name =
        attribute(element, attribute)
            .orElseThrow(() -> fault(element, "this " + element.name() + " has no " + attribute));
    return new Formula.Name(Normalizer.normalize(name, Normalizer.Form.NFC), element.location());
  }

  /** An error in an element. */
  public static ModelException fault(XmlElement element, String message) {
    return new ModelException(element.location(), message, "");
  }

  /** The error for something that could change the behaviour, and that we cannot honour. */
  public static ModelException refusal(XmlElement element, String what) {
    return fault(element, what + " is not read, and leaving it out could change the results");
  }

  /** Does a step for each item, and goes on after a fault, so that one run reports many. */
  public <T> void forEach(Collection<T> items, Consumer<T> step) {
    for (T item : items) {
      try {
        step.accept(item);
      } catch (ModelException e) {
        problems.addAll(e.problems());
        if (problems.size() >= MAX_PROBLEMS) {
          throwIfFaulty();
        }
      }
    }
  }

  /** Ends the reading if there are faults, where going on would only add their consequences. */
  public void throwIfFaulty() {
    if (!problems.isEmpty()) {
      throw new ModelException(Stream.concat(problems.stream(), unreadDelays.stream()).toList());
    }
  }

  /** Reads a transition's delay. A fault in it stops only the studies that need delays. */
  public void delay(Runnable step) {
    try {
      step.run();
    } catch (ModelException e) {
      unreadDelays.addAll(e.problems());
    }
  }

  /** Records an assumption about a subject. One warning per assumption lists all its subjects. */
  public void assume(String assumption, Object subject) {
    assumptions.computeIfAbsent(assumption, key -> new LinkedHashSet<>()).add(subject.toString());
  }

  /**
   * Declares a measure of the file. One that we cannot compute changes no other, so it is left out.
   */
  public void measure(Formula.Name name, Supplier<Formula> formula) {
    try {
      net.measure(name, formula.get());
    } catch (ModelException e) {
      context.warn("the measure " + name + " is left out: " + e.problems().get(0).message());
    }
  }

  /** Notes where a node is drawn. A drawing changes no result, so a bad position is dropped. */
  public void notePosition(
      Formula.Name name, boolean isPlace, XmlElement positioned, double scale) {
    try {
      double x = scale * Double.parseDouble(positioned.attribute("x"));
      double y = scale * Double.parseDouble(positioned.attribute("y"));
      if (Double.isFinite(x + y)) {
        (isPlace ? places : transitions).put(name.text(), new Layout.Point(x, y));
      }
    } catch (NumberFormatException e) {
      (isPlace ? places : transitions).remove(name.text());
    }
  }

  /** Builds the model and gives the warnings, or throws the errors found. */
  public Model finish() {
    throwIfFaulty();
    assumptions.forEach(
        (assumption, subjects) ->
            context.warn(assumption + ": " + Names.some(List.copyOf(subjects))));
    Model model =
        (net.isColoured() ? context.service(Unfolder.class).model(net.coloured()) : net.build())
            .withUnreadDelays(unreadDelays);
    return places.isEmpty()
        ? model
        : model.withAttachment(Layout.class, new Layout(places, transitions, Map.of()));
  }
}
