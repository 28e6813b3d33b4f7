package dev.spn.report.figure;

import java.util.List;
import java.util.Locale;

/**
 * The colours of all pictures. Lines use the Okabe-Ito palette, which colour-blind readers can tell
 * apart.
 */
public final class Colours {
  public static final String BLACK = "#1c2128";
  public static final String GREY = "#57606a";
  public static final String FAINT = "#e1e4e8";
  public static final String WHITE = "#ffffff";
  public static final String BLUE = "#0072b2";
  public static final String RED = "#b84a00";

  private static final List<String> LINES =
      List.of(BLUE, "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", BLACK, "#8c8c8c");

  /** How many lines can be told apart. */
  public static final int COLOURS = LINES.size();

  private Colours() {}

  /** The colour of the line with this number. */
  public static String line(int number) {
    return LINES.get(number % COLOURS);
  }

  /** From white for 0 to an orange for 1, on which black can still be read. */
  public static String shade(double share) {
    double depth = share > 0 ? Math.min(1, share) : 0;
    return String.format(
        Locale.ROOT,
        "#%02x%02x%02x",
        Math.round(255 - 15 * depth),
        Math.round(255 - 125 * depth),
        Math.round(255 - 225 * depth));
  }
}
