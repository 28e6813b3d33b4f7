package dev.spn.api.text;

import dev.spn.api.source.Location;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds commas that separate values, but look like a decimal comma or a thousands mark. A
 * <em>run</em> is a row of numbers with nothing but commas between them. Most runs are lists, as in
 * {@code [1,5,10]}, so it takes a further sign to warn of one.
 */
public final class DecimalCommas {
  private static final int MAX_WARNINGS = 10;
  private static final int HOURS_PER_YEAR = 8760;
  private static final int MAX_YEARS = 30;
  private static final String EXPONENT = "(?:[eE][-+]?\\d++)?";
  private static final String NUMBER = "\\d++(?:\\.\\d++)?" + EXPONENT;
  private static final String DECIMAL = "\\d++,\\d++" + EXPONENT;
  private static final String THOUSANDS = "[1-9]\\d{0,2}(?:,\\d{3})++(?:\\.\\d++)?";
  private static final String THOUSANDS_WITH_POINTS = "[1-9]\\d{0,2}(?:\\.\\d{3})++,\\d++";

  /** Halves and quarters with decimal commas, as in {@code 1,5,2,25}. */
  private static final String FRACTIONS = "\\d++,[27]?5(?:,\\d++,[27]?5)++";

  /** Quoted names, comments and words are matched only to be passed over. */
  private static final String TOKEN =
      "\"(?:[^\"\\\\\\r\\n]++|\\\\.)*+\"|//[^\\r\\n]*+"
          + ("|(?<run>" + NUMBER + "(?:," + NUMBER + ")++)(?![\\p{L}_])")
          + "|(?<function>[\\p{L}\\p{N}_.]++)\\s*+\\(|[\\p{L}\\p{N}_.]++"
          + "|(?<opening>[(\\[{])|(?<closing>[)\\]}])|(?<comma>,(?<space>\\h++(?=[^\\s/]))?)";

  private final String text;
  private final Location start;
  private final List<String> warnings = new ArrayList<>();

  /** What stands directly within one pair of brackets. */
  private static final class Brackets {
    /** The name of the function, or else the opening bracket. */
    final String kind;

    final List<MatchResult> runs = new ArrayList<>();
    boolean hasOtherComma;
    boolean hasSpacedComma;

    Brackets(String kind) {
      this.kind = kind;
    }
  }

  private DecimalCommas(String text, Location start) {
    this.text = text;
    this.start = start;
  }

  /**
   * The warnings for formulas or declarations that begin at a place. Outside brackets a run is a
   * syntax error, which is left to the parser.
   */
  public static List<String> inFormulas(String text, Location start) {
    return hasRun(text) ? new DecimalCommas(text, start).scan(false) : List.of();
  }

  /** The warnings for a text that is itself a list of values, as that of {@code --over} is. */
  public static List<String> inList(String values) {
    return hasRun(values) ? new DecimalCommas(values, Location.NONE).scan(true) : List.of();
  }

  /** Whether a run is how some locale writes a single number. */
  public static boolean looksLikeOneNumber(String run) {
    return run.matches(DECIMAL + "|" + THOUSANDS + "|" + THOUSANDS_WITH_POINTS);
  }

  /** How to write the number that a run may stand for. */
  public static String advice(String run) {
    if (run.matches(THOUSANDS)) {
      String whole = "write " + run.replace(",", "");
      return run.matches("\\d+,(?!000)\\d{3}")
          ? whole + " with no thousands mark, or " + run.replace(',', '.') + " with a decimal point"
          : whole + " with no thousands mark";
    }
    return looksLikeOneNumber(run)
        ? "write " + run.replace(".", "").replace(',', '.') + " with a decimal point"
        : "write a decimal point, as in 0.5, and no thousands mark";
  }

  /**
   * A quick test for a comma between digits, so that most texts never meet the regular expressions.
   */
  private static boolean hasRun(String text) {
    for (int at = text.indexOf(',', 1); at > 0; at = text.indexOf(',', at + 1)) {
      if (at + 1 < text.length()
          && Character.isDigit(text.charAt(at - 1))
          && Character.isDigit(text.charAt(at + 1))) {
        return true;
      }
    }
    return false;
  }

  private List<String> scan(boolean isList) {
    Deque<Brackets> open = new ArrayDeque<>(List.of(new Brackets("[")));
    Matcher token = Pattern.compile(TOKEN).matcher(text);
    while (token.find() && warnings.size() < MAX_WARNINGS) {
      Brackets innermost = open.element();
      if (token.group("run") != null) {
        innermost.runs.add(token.toMatchResult());
      } else if (token.group("function") != null) {
        open.push(new Brackets(token.group("function")));
      } else if (token.group("opening") != null) {
        open.push(new Brackets(token.group()));
      } else if (token.group("closing") != null && open.size() > 1) {
        suspect(open.pop()).ifPresent(this::warn);
      } else if (token.group("comma") != null) {
        innermost.hasOtherComma = true;
        innermost.hasSpacedComma |= token.group("space") != null;
      }
    }
    if (isList) {
      suspect(open.getLast()).ifPresent(this::warn);
    }
    return warnings;
  }

  private Optional<MatchResult> suspect(Brackets brackets) {
    if (brackets.kind.equals("{")) {
      return Optional.empty();
    }
    boolean spacedUnevenly =
        brackets.hasSpacedComma
            && !brackets.kind.equals("range")
            && brackets.runs.stream().allMatch(run -> looksLikeOneNumber(run.group()));
    return brackets.runs.stream()
        .filter(
            run ->
                spacedUnevenly
                    || hasLeadingZero(run.group())
                    || (brackets.kind.equals("[") && isUnlikelyList(run.group(), brackets))
                    || (brackets.kind.equals("empirical") && run.group().matches(FRACTIONS))
                    || (brackets.kind.matches("min|max") && hasIdleOperand(run, brackets)))
        .findFirst();
  }

  /** As in {@code 1,000} and {@code 0,05}, but not {@code 00,06,12}. */
  private static boolean hasLeadingZero(String run) {
    return !run.matches("0\\d.*") && run.matches(".*\\d,0\\d.*");
  }

  /** As {@code 8,760} alone, or {@code 0,1,0,2} and {@code 0,5,1}, which go back and forth. */
  private static boolean isUnlikelyList(String run, Brackets brackets) {
    if (run.matches("[1-9],(?!100)\\d{3}")) {
      return !brackets.hasOtherComma;
    }
    double[] values = values(run);
    if (run.matches("[1-9]\\d{1,2},(?!100)\\d{3}")) {
      return !brackets.hasOtherComma && isRounderAsOneNumber((int) values[0], (int) values[1]);
    }
    boolean falls = IntStream.range(1, values.length).anyMatch(i -> values[i] < values[i - 1]);
    return !run.contains(".") && falls && (values[0] == 0 || repeats(values));
  }

  /**
   * Whether two numbers are likelier one number with a thousands mark. People list round numbers,
   * or multiples of the first: 50 and 100, 24 and 168, 13 and 130. A single number seldom has round
   * thousands, as in 86,400, unless it is whole years in hours, as 175,200 is.
   */
  private static boolean isRounderAsOneNumber(int first, int second) {
    int joined = 1000 * first + second;
    boolean isFirstRound = IntStream.of(5, 6, 7, 8).anyMatch(step -> first % step == 0);
    return (joined % HOURS_PER_YEAR == 0 && joined <= MAX_YEARS * HOURS_PER_YEAR)
        || (!isFirstRound && second % 20 == 0 && second % first != 0);
  }

  /** Of two plain numbers in {@code max(#P,0,5)} or {@code max(0,5,0,2)}, one can never count. */
  private boolean hasIdleOperand(MatchResult run, Brackets brackets) {
    boolean standsAlone =
        "(,".indexOf(text.charAt(run.start() - 1)) >= 0
            && "),".indexOf(text.charAt(run.end())) >= 0;
    return standsAlone
        && !run.group().contains(".")
        && (brackets.hasOtherComma || repeats(values(run.group())));
  }

  private static double[] values(String run) {
    return Stream.of(run.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private static boolean repeats(double[] values) {
    return DoubleStream.of(values).distinct().count() < values.length;
  }

  private void warn(MatchResult run) {
    String[] lines = text.substring(0, run.start()).split("\\r\\n|\\r|\\n", -1);
    int column = lines[lines.length - 1].length() + (lines.length == 1 ? start.column() : 1);
    Location location = new Location(start.source(), start.line() + lines.length - 1, column, 1);
    warnings.add(
        (start.source() == null ? "" : location + ": ")
            + "a comma separates values, so "
            + run.group()
            + " is "
            + values(run.group()).length
            + " numbers; "
            + advice(run.group())
            + ", or put a space after each comma if a list is meant");
  }
}
