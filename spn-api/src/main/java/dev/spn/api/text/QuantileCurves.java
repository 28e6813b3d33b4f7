package dev.spn.api.text;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Definition;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Relates the quantiles that were asked for to the curves on which they can be marked. */
public final class QuantileCurves {
  /** A longer list of quantiles is a curve itself. */
  private static final int MAX_MARKS = 8;

  private QuantileCurves() {}

  /** The quantity whose distribution a measure shows, as text, if it is a curve of that alone. */
  public static Optional<String> shownQuantity(Measure measure) {
    if (!(measure.expression() instanceof Query query)
        || measure.axis() == Measure.Axis.TIME
        || isMark(measure)) {
      return Optional.empty();
    }
    return Optional.of(
        query.kind().isStatistic()
            ? query.quantity().toString()
            : "lifetime(" + query.reward() + ")");
  }

  /** Whether a measure is a few quantiles of one quantity. */
  public static boolean isMark(Measure measure) {
    return measure.expression() instanceof Query query
        && query.kind() == Query.Kind.QUANTILE
        && query.pointCount() <= MAX_MARKS
        && query.times().stream().distinct().count() <= 1;
  }

  /** The quantity of a measure that {@link #isMark}, as text. */
  public static String markedQuantity(Measure measure) {
    return measure.queries().get(0).quantity().toString();
  }

  /**
   * The model with a curve of many quantiles added for each quantity that has marks and no curve.
   * The curve bears the quantity's text as its name. It is empty if there is no such quantity.
   *
   * @param net the model's net
   */
  public static Optional<Model> withCurves(Model model, Net net) {
    Set<String> shown = new HashSet<>();
    net.measures().forEach(measure -> shownQuantity(measure).ifPresent(shown::add));
    List<String> names = new ArrayList<>(model.wantedMeasures());
    Model extended = model;
    for (Measure measure : net.measures()) {
      Formula written =
          model.measures().stream()
              .filter(each -> each.name().text().equals(measure.name()))
              .findFirst()
              .map(Definition::formula)
              .orElse(null);
      if (isMark(measure)
          && written instanceof Formula.Call call
          && shown.add(markedQuantity(measure))) {
        double[] more =
            DoubleStream.concat(
                    IntStream.rangeClosed(2, 19).mapToDouble(i -> i / 20.0),
                    measure.queries().get(0).levels().stream().mapToDouble(p -> p))
                .sorted()
                .distinct()
                .toArray();
        extended =
            extended.withMeasure(
                markedQuantity(measure),
                Formula.call("quantile", call.arguments().get(0), Formula.list(0.05, more)));
        names.add(markedQuantity(measure));
      }
    }
    return names.size() == model.wantedMeasures().size()
        ? Optional.empty()
        : Optional.of(extended.only(names.toArray(new String[0])));
  }
}
