package dev.spn.api.source;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How names and numbers are spelled in the language and in messages. */
public final class Names {
  private static final int MAX_NAMED = 5;
  private static final int MAX_LISTED = 12;
  private static final int MAX_COMPARED = 20_000;

  private Names() {}

  /** Whether this character may stand in a name that has no quotes. */
  public static boolean isNamePart(int codePoint) {
    int type = Character.getType(codePoint);
    return Character.isLetterOrDigit(codePoint)
        || codePoint == '_'
        || type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK;
  }

  /** The name as the language writes it: bare where that reads back as the same name. */
  public static String spell(String name) {
    boolean bare = !name.equals("inf");
    boolean first = true;
    for (int i = 0; bare && i < name.length(); i = name.offsetByCodePoints(i, 1)) {
      int c = name.codePointAt(i);
      bare = first ? isNamePart(c) && !Character.isDigit(c) : isNamePart(c) || c == '.';
      first = c == '.';
    }
    return bare && !first ? name : quote(name);
  }

  /** The name in quotes, with its quotes, backslashes and control characters escaped. */
  public static String quote(String name) {
    StringBuilder text = new StringBuilder("\"");
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c == '"' || c == '\\') {
        text.append('\\').append(c);
      } else if (Character.isISOControl(c) || c >= 0xFFFE) {
        text.append(String.format("\\u%04x", (int) c));
      } else {
        text.append(c);
      }
    }
    return text.append('"').toString();
  }

  /** A short text that reads back as exactly this number: 3, 0.25, 1e-9. */
  public static String number(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    return Double.toString(value).replace(".0E", "E").replace('E', 'e');
  }

  /**
   * A hint for a name that is not among the known ones: the nearest, else a short list, else "".
   */
  public static String suggest(String name, Collection<String> known) {
    String nearest = null;
    int least = Math.min(Math.max(1, name.length() / 3), name.length() - 1) + 1;
    String wanted = name.toLowerCase(Locale.ROOT);
    for (String candidate : known.stream().limit(MAX_COMPARED).toList()) {
      if (Math.abs(candidate.length() - name.length()) < least) {
        int distance = editDistance(wanted, candidate.toLowerCase(Locale.ROOT));
        if (distance < least) {
          least = distance;
          nearest = candidate;
        }
      }
    }
    if (nearest != null) {
      return "did you mean " + quote(nearest) + "?";
    }
    return known.isEmpty() || known.size() > MAX_LISTED
        ? ""
        : "choose from: " + known.stream().map(Names::spell).collect(Collectors.joining(", "));
  }

  /** As {@link #spell}, but a name with its colours, such as {@code Up(press)}, stands as it is. */
  public static String show(String name) {
    int open = name.indexOf('(');
    boolean coloured =
        open > 0 && name.endsWith(")") && name.chars().noneMatch(Character::isISOControl);
    return coloured ? spell(name.substring(0, open)) + name.substring(open) : spell(name);
  }

  /** A number to six digits, for a message. */
  public static String brief(double value) {
    return Double.isFinite(value)
        ? number(new BigDecimal(value).round(new MathContext(6)).doubleValue())
        : number(value);
  }

  /** The first few names of a list, joined by commas, with a count of the rest. */
  public static String some(List<String> names) {
    String shown = String.join(", ", names.subList(0, Math.min(MAX_NAMED, names.size())));
    return names.size() > MAX_NAMED
        ? shown + " and " + (names.size() - MAX_NAMED) + " more"
        : shown;
  }

  /**
   * The optimal string alignment distance, which counts insertions, deletions, replacements and
   * swaps of neighbours.
   */
  private static int editDistance(String a, String b) {
    int[] twoBack = new int[b.length() + 1];
    int[] previous = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] row = new int[b.length() + 1];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(replace, Math.min(previous[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], twoBack[j - 2] + 1);
        }
      }
      twoBack = previous;
      previous = row;
    }
    return previous[b.length()];
  }
}
