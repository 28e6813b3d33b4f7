package dev.spn.tools.prism;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Quantity;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a measure as PRISM's properties, in comments, with the reward structure that they need.
 */
final class PrismProperties {
  private final PrismLanguage language;
  private final Identifiers names;
  private final List<PrismCommands.Command> commands;
  private final boolean startsVanishing;

  PrismProperties(
      PrismLanguage language,
      Identifiers names,
      List<PrismCommands.Command> commands,
      boolean startsVanishing) {
    this.language = language;
    this.names = names;
    this.commands = commands;
    this.startsVanishing = startsVanishing;
  }

  /** The lines for a measure; none if it is no single property. */
  List<String> of(Measure measure) {
    if (!(measure.expression() instanceof Query query)
        || !hasProperty(query)
        || query.operands().stream()
            .anyMatch(each -> !each.kind().countsFirings() && each.reward().readsTime())) {
      return List.of();
    }
    String name = names.fresh(measure.name());
    List<String> lines = new ArrayList<>();
    for (int point = 0; point < query.pointCount(); point++) {
      lines.add("// " + property(query, point, "R{\"" + name + "\"}=? [ "));
    }
    if (query.kind() == Query.Kind.MEAN || query.operands().contains(query)) {
      lines.add("rewards \"" + name + "\"");
      lines.addAll(rewards(query.operands().get(0)));
      lines.add("endrewards");
    }
    return lines;
  }

  private boolean hasProperty(Query query) {
    // The firings on the way to the first tangible marking are in no command.
    boolean missesFirings =
        startsVanishing
            && !query.isSteadyState()
            && query.operands().stream()
                .flatMap(each -> each.transitions().stream())
                .anyMatch(Transition::isImmediate);
    return !missesFirings
        && switch (query.kind()) {
          case STEADY,
              THROUGHPUT,
              AT,
              ACCUMULATED,
              AVERAGE,
              FIRINGS,
              RELIABILITY,
              UNRELIABILITY,
              MTTF,
              UNTIL ->
              true;
          case MEAN ->
              query.quantity().kind() == Quantity.Kind.TOTAL
                  || query.quantity().kind() == Quantity.Kind.COUNT;
          case CDF, TAIL ->
              query.quantity().condition().isEmpty()
                  && query.quantity().scale() == 1
                  && query.quantity().shift() == 0
                  && (query.quantity().kind() == Quantity.Kind.STEADY
                      || query.quantity().kind() == Quantity.Kind.VALUE);
          case MUT, MDT, MTBF, VARIANCE, QUANTILE, DISTRIBUTION -> false;
        };
  }

  private String property(Query query, int point, String rewards) {
    double time = query.times().isEmpty() ? Double.POSITIVE_INFINITY : query.times().get(point);
    String at = Double.isFinite(time) ? language.constant(time).text() : "";
    return switch (query.kind()) {
      case AT -> rewards + "I=" + at + " ]";
      case ACCUMULATED, FIRINGS -> rewards + "C<=" + at + " ]";
      case AVERAGE -> "(" + rewards + "C<=" + at + " ]) / " + at;
      case UNRELIABILITY -> "P=? [ F<=" + at + " " + down(query) + " ]";
      case RELIABILITY -> "P=? [ G<=" + at + " !" + down(query) + " ]";
      case MTTF -> rewards + "F " + down(query) + " ]";
      case MEAN -> rewards + "F " + down(query.quantity().condition().orElseThrow()) + " ]";
      case STEADY, THROUGHPUT -> rewards + "S ]";
      case CDF, TAIL ->
          (at.isEmpty() ? "S=? [ " : "P=? [ F=" + at + " ") + comparison(query, point) + " ]";
      case UNTIL ->
          "P=? [ "
              + condition(query.operands().get(0))
              + " U"
              + interval(query.startTimes().get(point), at)
              + " "
              + condition(query.operands().get(1))
              + " ]";
      case MUT, MDT, MTBF, VARIANCE, QUANTILE, DISTRIBUTION ->
          throw new IllegalArgumentException(query + " is no property");
    };
  }

  private String interval(double start, String end) {
    String from = language.constant(start).text();
    return start == 0
        ? (end.isEmpty() ? "" : "<=" + end)
        : end.isEmpty() ? ">=" + from : "[" + from + "," + end + "]";
  }

  private String comparison(Query query, int point) {
    return language
        .operation(
            query.kind() == Query.Kind.CDF ? Operator.AT_MOST : Operator.GREATER,
            List.of(
                language.of(query.operands().get(0).reward()),
                language.constant(query.levels().get(point))))
        .text();
  }

  private String condition(Query query) {
    return language.condition(language.of(query.reward())).text();
  }

  private String down(Query query) {
    return language.operation(Operator.NOT, List.of(language.of(query.reward()))).text();
  }

  /**
   * A state's reward is guarded to be finite: PRISM refuses one that is not, even where it is
   * unreachable.
   */
  private List<String> rewards(Query query) {
    if (query.kind().watchesFailures()) {
      return List.of("  true : 1;");
    }
    if (!query.kind().countsFirings()) {
      return List.of(
          "  "
              + language
                  .isFinite(query.reward())
                  .map(TypedLanguage::withoutParentheses)
                  .orElse("true")
              + " : "
              + language.number(language.of(query.reward())).text()
              + ";");
    }
    List<String> lines = new ArrayList<>();
    for (PrismCommands.Command command : commands) {
      long firings = command.fired().stream().filter(query.transitions()::contains).count();
      if (firings > 0) {
        lines.add("  [" + command.action() + "] true : " + firings + ";");
      }
    }
    return lines.isEmpty() ? List.of("  true : 0;") : lines;
  }
}
