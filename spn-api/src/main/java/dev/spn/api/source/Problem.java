package dev.spn.api.source;

/**
 * One fault in a model or a request.
 *
 * @param location where it is
 * @param message what is wrong
 * @param hint what to do about it, or empty
 */
public record Problem(Location location, String message, String hint) {
  private static final int MAX_BEFORE = 100;
  private static final int MAX_AFTER = 60;

  /**
   * The place and the message, then the line with the fault underlined, the hint, and the instance
   * that it is in.
   */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    Source source = location.source();
    if (source != null) {
      text.append(location).append(": ");
    }
    text.append(message);
    text.append(excerpt(location)).append(hint.isEmpty() ? "" : "\n  " + hint);
    for (Location.Instance in = location.instance(); in != null; in = in.location().instance()) {
      text.append("\n  in the instance ")
          .append(Names.spell(in.name()))
          .append(" of ")
          .append(Names.spell(in.component()))
          .append(in.location().source() == null ? "" : ", at " + in.location())
          .append(excerpt(in.location()));
    }
    return text.toString();
  }

  private static String excerpt(Location location) {
    Source source = location.source();
    return source == null
        ? ""
        : source.line(location.line()).map(line -> excerpt(location, line)).orElse("");
  }

  private static String excerpt(Location location, String line) {
    int at = Math.max(0, Math.min(location.column() - 1, line.length()));
    int from = Math.max(0, at - MAX_BEFORE);
    int to = Math.min(line.length(), at + MAX_AFTER + MAX_BEFORE - (at - from));
    String before = (from > 0 ? "..." : "") + printable(line.substring(from, at)).stripLeading();
    String rest = printable(line.substring(at, to)).stripTrailing();
    int marked = width(rest.substring(0, Math.min(location.length(), rest.length())));
    String shown = before + rest + (to < line.length() ? "..." : "");
    return "\n  " + shown + "\n  " + " ".repeat(width(before)) + "^".repeat(Math.max(1, marked));
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  /** Terminal cells: two for the ideographs and syllables of East Asia, none for an accent. */
  private static int width(String text) {
    return text.codePoints()
        .map(
            c ->
                Character.getType(c) == Character.NON_SPACING_MARK
                    ? 0
                    : (c >= 0x2E80 && c <= 0xD7A3) ? 2 : 1)
        .sum();
  }
}
