package dev.spn.report.page;

import dev.spn.api.link.Reporter;
import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The model of a report, with the means to run further studies on it. Those have limits of time and
 * size, so that they do not take much longer than the measures did.
 */
final class ReportedModel {
  private static final Duration MIN_TIME_LIMIT = Duration.ofSeconds(10);

  /** A further study may explore this many states, or twice as many as the measures needed. */
  private static final long MIN_STATES = 300_000;

  final Model model;
  final Options options;
  final Reporter.Studies studies;
  final Context context;
  private Duration timeLimit = MIN_TIME_LIMIT;
  private long stateLimit = MIN_STATES;

  ReportedModel(Model model, Options options, Reporter.Studies studies, Context context) {
    this.model = model;
    this.options = options;
    this.studies = studies;
    this.context = context;
  }

  /**
   * Solves the measures, just as {@code solve} does. Their time and states set the limits of the
   * further studies.
   */
  Results solve() {
    long start = System.nanoTime();
    Results results = studies.solve(model, options);
    timeLimit =
        Duration.ofSeconds(
            Math.max(
                timeLimit.toSeconds(),
                Duration.ofNanos(3 * (System.nanoTime() - start)).toSeconds()));
    results.states().ifPresent(counts -> stateLimit = Math.max(stateLimit, 2 * counts.tangible()));
    return results;
  }

  /** The options of a further study, which has limits where the user set none. */
  Options.Builder limited() {
    return options.toBuilder()
        .certify(false)
        .maxTime(options.maxTime().orElse(timeLimit))
        .maxStates(options.maxStates().orElse(stateLimit));
  }

  /** The warnings of a further study that the measures did not have. */
  static Stream<String> newWarnings(Results results, List<String> warnings) {
    return warnings.stream().filter(warning -> !results.warnings().contains(warning));
  }

  /** The outcome of a further study, or else a note that says why there is none. */
  static <T> Optional<T> attempt(Section section, String missing, Supplier<T> study) {
    try {
      return Optional.of(study.get());
    } catch (AnalysisException e) {
      section.note(
          missing
              + ": "
              + e.problem()
              + (e.reason() == AnalysisException.Reason.OUT_OF_TIME
                  ? "; --max-time allows more."
                  : "."));
    } catch (ModelException e) {
      section.note(missing + ": " + e.problems().get(0).message() + ".");
    }
    return Optional.empty();
  }

  /** The outcome of a further study, or empty, with no note, if it fails. */
  static <T> Optional<T> ifPossible(Supplier<T> study) {
    return attempt(new Section(""), "", study);
  }
}
