package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The timing that ProM and pm4py add to a transition. The two write the same labels and mean
 * different things by some, so the user says which wrote the file, unless the file shows it.
 */
final class StochasticLabels {
  static final String OPTION = "dialect";

  private static final String PROM = "prom";
  private static final String PM4PY = "pm4py";

  /** A negative shift within this share of the scale is 0 but for rounding. */
  private static final double ROUNDING = 1e-14;

  private static final Set<String> KEYS =
      Set.of(
          "distributionType",
          "distributionParameters",
          "priority",
          "weight",
          "invisible",
          "trainingData",
          "timeUnit",
          "executionPolicy");
  private static final Map<String, String> POLICIES =
      Map.of(
          "race (enabling memory)",
          "prd",
          "race (age memory)",
          "prs",
          "race (resampling)",
          "resample");

  private final LabelReader labels;
  private final @Nullable String dialect;
  private final @Nullable String policy;
  private final boolean isStochastic;
  private boolean asked;
  private double timedPriority = Double.NaN;

  StochasticLabels(NetElements net, LabelReader labels, Context context) {
    this.labels = labels;
    String chosen = context.options().pluginOptions().get(OPTION);
    if (chosen != null && !chosen.equals(PROM) && !chosen.equals(PM4PY)) {
      throw new ModelException(
          Location.NONE,
          "there is no dialect " + Names.quote(chosen),
          "write -O dialect=prom or -O dialect=pm4py");
    }
    Set<String> evidence = new HashSet<>();
    evidence(net.asElement(), evidence);
    net.transitions.forEach(transition -> evidence(transition, evidence));
    dialect = chosen != null ? chosen : evidence.size() == 1 ? evidence.iterator().next() : null;
    isStochastic =
        Stream.concat(Stream.of(net.asElement()), net.transitions.stream())
            .flatMap(owner -> owner.children().stream())
            .anyMatch(child -> PnmlElement.isStochastic(child.xml()));
    PnmlElement named = properties(net.asElement()).get("executionPolicy");
    policy = named == null ? null : POLICIES.get(named.text().replaceAll("\\h+", " ").strip());
    if (named != null && policy == null) {
      labels.reportDelay(
          named,
          "the execution policy "
              + Names.quote(named.text())
              + " is not read: timed transitions race here",
          "");
    }
  }

  /** Adds each tool that the labels betray, by something that only it writes. */
  private void evidence(PnmlElement owner, Set<String> evidence) {
    Map<String, PnmlElement> properties = properties(owner);
    boolean old =
        owner.children().stream()
            .anyMatch(
                child ->
                    PnmlElement.isStochastic(child.xml())
                        && child.attribute("version").equals("0.1"));
    if (old
        || Stream.of("timeUnit", "executionPolicy", "trainingData")
            .anyMatch(properties::containsKey)) {
      evidence.add(PROM);
    }
    String type = type(properties);
    if (type.equals("GAMMA") || type.equals("LOGNORMAL")) {
      evidence.add(numbers(properties).length == 2 ? PROM : PM4PY);
    } else if (type.equals("UNIFORM")) {
      double[] ends = numbers(properties);
      if (ends.length == 2 && ends[1] < ends[0]) {
        evidence.add(PM4PY);
      }
    }
  }

  /** Where a stochastic net has no token at all, ProM marks each place that no arc leads to. */
  Set<PnmlElement> markedByDefault(NetElements net, NodeIndex nodes) {
    Set<PnmlElement> sources = Collections.newSetFromMap(new IdentityHashMap<>());
    if (!isStochastic
        || PM4PY.equals(dialect)
        || !net.places.stream()
            .allMatch(place -> place.label("initialMarking").orElse("0").matches("\\+?0+"))) {
      return sources;
    }
    sources.addAll(net.places);
    net.arcs.forEach(arc -> nodes.withId(arc.attribute("target")).ifPresent(sources::remove));
    for (PnmlElement place : net.places) {
      if (sources.contains(place)) {
        labels.assume(
            "the file has no initial marking, so each place with no input arc has a token, as in"
                + " ProM",
            nodes.nameOf(place));
      }
    }
    return sources;
  }

  /** Warns of an arc that ProM reads differently from the standard. */
  void noteArc(PnmlElement arc, Formula weight) {
    if (PROM.equals(dialect)
        && isStochastic
        && !(ArcReader.isOne(weight) && ArcReader.kind(arc).equals("normal"))) {
      labels.assume(
          "an arc's weight and type count here, though ProM skips them in a stochastic net",
          Formula.name(arc.attribute("id")));
    }
  }

  void apply(PnmlElement element, Formula.Name name, TransitionBuilder transition) {
    Map<String, PnmlElement> properties = properties(element);
    if (type(properties).matches("UNDEFINED|") && numbers(properties).length == 0) {
      return;
    }
    if (PROM.equals(dialect) && !properties.containsKey("priority")) {
      labels.assume("timing that names no priority counts here, though ProM drops it", name);
    }
    PnmlElement at = properties.getOrDefault("distributionType", element);
    double priority = number(properties, "priority", 0);
    transition.weight(new Formula.Literal(number(properties, "weight", 1), at.location()));
    if (type(properties).equals("IMMEDIATE")) {
      transition.immediate().priority(new Formula.Literal(priority, at.location()));
      return;
    }
    if (!Double.isNaN(timedPriority) && priority != timedPriority) {
      labels.reportDelay(
          at, "timed transitions of different priorities are not read: they all race here", "");
    }
    timedPriority = priority;
    String type = type(properties);
    double[] numbers = numbers(properties);
    if (!setDelay(transition, type, numbers, at)) {
      return;
    }
    if (type.equals("NORMAL")) {
      labels.assume("a normal delay is drawn again while it is negative", name);
    }
    if (!type.equals("EXPONENTIAL")) {
      if (policy == null) {
        labels.assume(
            "the file names no execution policy, so an interrupted delay starts anew", name);
      } else {
        transition.policy(policy);
      }
    }
  }

  /** Gives the transition its delay, or reports why that cannot be done. */
  private boolean setDelay(TransitionBuilder transition, String type, double[] n, PnmlElement at) {
    String form = type + n.length;
    if (form.equals("EXPONENTIAL1") && n[0] != 1 && dialect == null) {
      return askForDialect(at, "a mean in ProM and a rate in pm4py");
    }
    if (form.equals("UNIFORM2") && n[0] != 0 && dialect == null) {
      return askForDialect(at, "min;max in ProM and min;width in pm4py");
    }
    boolean isProm = PROM.equals(dialect);
    Formula.Call call =
        switch (form) {
          case "DETERMINISTIC1" -> call("det", at, n);
          case "NORMAL2" -> call("normal", at, n);
          case "EXPONENTIAL1" -> call("exp", at, isProm ? 1 / n[0] : n[0]);
          case "UNIFORM2" -> call("uniform", at, n[0], isProm ? n[1] : n[0] + n[1]);
          case "GAMMA2" -> call("gamma", at, n);
          case "GAMMA3" -> call("gamma", at, n[0], n[2]);
          case "LOGNORMAL2" -> call("lognormal", at, n);
          case "LOGNORMAL3" -> call("lognormal", at, Math.log(n[2]), n[0]);
          default -> null;
        };
    if (call == null) {
      labels.reportDelay(
          at,
          "the distribution "
              + Names.quote(type)
              + " with "
              + n.length
              + (n.length == 1 ? " parameter" : " parameters")
              + " is not read",
          "these are: IMMEDIATE, DETERMINISTIC, EXPONENTIAL, UNIFORM, NORMAL, GAMMA, LOGNORMAL");
      return false;
    }
    double shift = n.length == 3 && (n[1] > 0 || -n[1] > ROUNDING * n[2]) ? n[1] : 0;
    double start = type.matches("DETERMINISTIC|NORMAL|UNIFORM") ? n[0] : shift;
    if (start < 0) {
      labels.reportDelay(
          at,
          "this delay can be negative: its "
              + (n.length == 3 ? "shift" : "first parameter")
              + " is "
              + Names.number(start),
          "fit it again, with that held at 0 or more");
      return false;
    }
    transition.delay(call);
    if (shift > 0) {
      transition.shift(new Formula.Literal(shift, at.location()));
    }
    return true;
  }

  private boolean askForDialect(PnmlElement at, String difference) {
    if (!asked) {
      asked = true;
      labels.reportDelay(
          at,
          "the parameters of this delay are "
              + difference
              + ", and the file does not show which wrote it",
          "say so with -O dialect=prom or -O dialect=pm4py");
    }
    return false;
  }

  private static Formula.Call call(String distribution, PnmlElement at, double... arguments) {
    return new Formula.Call(
        new Formula.Name(distribution, at.location()),
        DoubleStream.of(arguments)
            .<Formula>mapToObj(value -> new Formula.Literal(value, at.location()))
            .toList(),
        at.location());
  }

  private Map<String, PnmlElement> properties(PnmlElement owner) {
    Map<String, PnmlElement> properties = new HashMap<>();
    for (PnmlElement data : owner.children()) {
      for (PnmlElement property :
          PnmlElement.isStochastic(data.xml()) ? data.children() : List.<PnmlElement>of()) {
        if (KEYS.contains(property.attribute("key"))) {
          properties.put(property.attribute("key"), property);
        } else {
          labels.report(
              property,
              "the stochastic property " + Names.quote(property.attribute("key")) + " is not read",
              "");
        }
      }
    }
    return properties;
  }

  private static String type(Map<String, PnmlElement> properties) {
    PnmlElement type = properties.get("distributionType");
    return type == null ? "" : type.text().toUpperCase(Locale.ROOT);
  }

  private double number(Map<String, PnmlElement> properties, String key, double defaultValue) {
    PnmlElement property = properties.get(key);
    return property == null || property.text().isEmpty()
        ? defaultValue
        : labels.number(property.text(), property);
  }

  private double[] numbers(Map<String, PnmlElement> properties) {
    PnmlElement list = properties.get("distributionParameters");
    return list == null
        ? new double[0]
        : Stream.of(list.text().split(";", -1))
            .filter(text -> !text.isBlank())
            .mapToDouble(text -> labels.number(text, list))
            .toArray();
  }
}
