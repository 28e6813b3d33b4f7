package dev.spn.report.figure;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.text.Digits;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/**
 * One line of text in a picture. {@code words} is what is shown, perhaps shortened; {@code whole}
 * is the full text, for a tooltip.
 */
public record TextLine(String words, double size, String colour, boolean bold, String whole) {
  /** Text that is not cut. */
  public TextLine(String words, double size, String colour, boolean bold) {
    this(words, size, colour, bold, words);
  }

  private static final int MAX_LETTERS = 28;
  private static final int LINE_LETTERS = 14;

  /** For a name, which is cut in the middle if it is long. */
  public static TextLine name(String words) {
    return new TextLine(shorten(words, MAX_LETTERS), 13, Colours.BLACK, false, words);
  }

  /** For the name of a node, which takes up to three lines if it has spaces to break at. */
  public static List<TextLine> wrapped(String name) {
    List<String> lines = new ArrayList<>();
    for (String word : name.split(" ", -1)) {
      int last = lines.size() - 1;
      if (last < 0 || (last < 2 && lines.get(last).length() + word.length() >= LINE_LETTERS)) {
        lines.add(word);
      } else {
        lines.set(last, lines.get(last) + " " + word);
      }
    }
    return lines.stream().map(TextLine::name).toList();
  }

  /** For a remark beside a name. */
  public static TextLine small(String words) {
    return new TextLine(shorten(words, MAX_LETTERS), 11, Colours.GREY, false, words);
  }

  /** For a sentence or an axis, which is not cut. */
  public static TextLine plain(String words) {
    return new TextLine(words, 12, Colours.BLACK, false);
  }

  /** For the title of a chart. */
  public static TextLine title(String words) {
    return new TextLine(shorten(words, 2 * MAX_LETTERS), 13, Colours.BLACK, true, words);
  }

  /** In another colour. */
  public TextLine in(String other) {
    return new TextLine(words, size, other, bold, whole);
  }

  /** An estimate to three digits, marked as approximate if the last is uncertain. */
  public static String figure(Estimate estimate) {
    double value = estimate.value();
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    boolean isRough =
        estimate.relativeError() > 1e-3 || estimate.accuracy() == Accuracy.APPROXIMATION;
    // A value that its error could make 0 has no digits to show.
    double shown =
        estimate.relativeError() > 1 && estimate.accuracy() != Accuracy.CONFIDENCE ? 0 : value;
    return (isRough ? "≈" : "")
        + Digits.brief(BigDecimal.valueOf(shown).round(new MathContext(3)).doubleValue());
  }

  /** Shortens a text in the middle, since generated names differ at their ends. */
  private static String shorten(String words, int most) {
    int[] letters = words.replace('\n', ' ').codePoints().toArray();
    return letters.length <= most
        ? new String(letters, 0, letters.length)
        : new String(letters, 0, most / 2)
            + "…"
            + new String(letters, letters.length - most / 2 + 1, most / 2 - 1);
  }

  /**
   * A slight overestimate of its width in Helvetica or Arial, from a table, so that no font need be
   * installed.
   */
  public double width() {
    return words.codePoints().mapToDouble(TextLine::width).sum() * size * (bold ? 1.1 : 1.02);
  }

  private static double width(int letter) {
    if (" ijlftI.,:;'!|/[]".indexOf(letter) >= 0) {
      return 0.28;
    }
    if ("r()-*\"{}".indexOf(letter) >= 0) {
      return 0.38;
    }
    if ("mwMW%@".indexOf(letter) >= 0 || letter >= 0x2000) {
      return letter == 'w' ? 0.73 : 1;
    }
    return Character.isUpperCase(letter) ? 0.73 : letter < 0x80 ? 0.57 : 0.65;
  }

  /** The height of its line. */
  public double height() {
    return 1.2 * size;
  }
}
