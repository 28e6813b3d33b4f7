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

/** The model of a report, and the way to study it further. */
final class Subject {
  private static final Duration LEAST_PATIENCE = Duration.ofSeconds(10);

  /** The further studies may look at so many states, or at twice those of the measures. */
  private static final long LEAST_STATES = 300_000;

  final Model model;
  final Options options;
  final Reporter.Studies studies;
  final Context context;
  private Duration patience = LEAST_PATIENCE;
  private long states = LEAST_STATES;

  Subject(Model model, Options options, Reporter.Studies studies, Context context) {
    this.model = model;
    this.options = options;
    this.studies = studies;
    this.context = context;
  }

  /** The measures, just as {@code solve} gives them. What they take sets the limits of all else. */
  Results solve() {
    long start = System.nanoTime();
    Results results = studies.solve(model, options);
    patience =
        Duration.ofSeconds(
            Math.max(
                patience.toSeconds(),
                Duration.ofNanos(3 * (System.nanoTime() - start)).toSeconds()));
    results.states().ifPresent(counts -> states = Math.max(states, 2 * counts.tangible()));
    return results;
  }

  /** The options of a further study, which has limits where the user set none. */
  Options.Builder limited() {
    return options.toBuilder()
        .certify(false)
        .maxTime(options.maxTime().orElse(patience))
        .maxStates(options.maxStates().orElse(states));
  }

  /** The warnings of a further study that the measures did not have. */
  static Stream<String> news(Results results, List<String> warnings) {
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

  /** The same where its absence needs no excuse. */
  static <T> Optional<T> ifPossible(Supplier<T> study) {
    return attempt(new Section(""), "", study);
  }
}
