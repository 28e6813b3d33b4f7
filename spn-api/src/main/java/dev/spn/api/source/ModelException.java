package dev.spn.api.source;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The model or the request is wrong, and must be changed. It lists every fault that was found. */
public final class ModelException extends RuntimeException {
  private static final int MAX_SHOWN = 100;

  private final transient List<Problem> problems;

  /** One fault; the hint may be empty. */
  public ModelException(Location location, String message, String hint) {
    this(List.of(new Problem(location, message, hint)));
  }

  /** Several faults, in any order. One that many instances of a component share is kept once. */
  public ModelException(Collection<Problem> problems) {
    Set<Problem> seen = new HashSet<>();
    this.problems =
        problems.stream()
            .filter(problem -> seen.add(inAnyInstance(problem)))
            .sorted(
                Comparator.comparing((Problem p) -> String.valueOf(p.location().source()))
                    .thenComparingInt(p -> p.location().line())
                    .thenComparingInt(p -> p.location().column()))
            .toList();
  }

  private static Problem inAnyInstance(Problem problem) {
    Location at = problem.location();
    return at.instance() == null
        ? problem
        : new Problem(
            new Location(at.source(), at.line(), at.column(), at.length()),
            problem.message().replace(at.instance().name() + ".", ""),
            "");
  }

  /** The faults, in the order of the text. */
  public List<Problem> problems() {
    return problems;
  }

  @Override
  public String getMessage() {
    String shown =
        problems.stream().limit(MAX_SHOWN).map(Problem::toString).collect(Collectors.joining("\n"));
    int more = problems.size() - MAX_SHOWN;
    return more > 0 ? shown + "\n... and " + more + " more" : shown;
  }
}
