package dev.spn.api.result;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a run had found when it failed: its warnings, which often explain the failure, and the
 * measures that do have a value. It is never thrown. It is a suppressed exception of the failure,
 * whatever the type of that, so a stack trace shows the warnings too.
 *
 * <pre>{@code
 * catch (AnalysisException e) {
 *   PartialOutcome.of(e).warnings().forEach(log::warn);
 *   PartialOutcome.of(e).results().ifPresent(this::store);
 * }
 * }</pre>
 */
public final class PartialOutcome extends RuntimeException {
  private final String[] warnings;
  private final transient @Nullable Results results;

  private PartialOutcome(List<String> warnings, @Nullable Results results) {
    super(
        warnings.isEmpty() ? "some measures have values" : String.join("; ", warnings),
        null,
        false,
        false);
    this.warnings = warnings.toArray(new String[0]);
    this.results = results;
  }

  /** The warnings and results that are attached to a failure; both are empty if there are none. */
  public static PartialOutcome of(Throwable failure) {
    Set<String> warnings = new LinkedHashSet<>();
    Results results = null;
    for (Throwable suppressed : failure.getSuppressed()) {
      if (suppressed instanceof PartialOutcome outcome) {
        warnings.addAll(outcome.warnings());
        results = outcome.results().orElse(results);
      }
    }
    return new PartialOutcome(List.copyOf(warnings), results);
  }

  /** Adds to a failure the warnings that it lacks, and the results if they are not null. */
  public static void attach(Throwable failure, List<String> warnings, @Nullable Results results) {
    List<String> known = of(failure).warnings();
    List<String> added = warnings.stream().filter(warning -> !known.contains(warning)).toList();
    if (!added.isEmpty() || results != null) {
      failure.addSuppressed(new PartialOutcome(added, results));
    }
  }

  /** The warnings up to the failure, each once. */
  public List<String> warnings() {
    return List.of(warnings);
  }

  /** The measures that have a value, if there are any. The others are left out. */
  public Optional<Results> results() {
    return Optional.ofNullable(results);
  }
}
