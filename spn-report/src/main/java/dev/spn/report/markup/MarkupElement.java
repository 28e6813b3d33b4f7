package dev.spn.report.markup;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** An element of HTML or SVG, with its attributes and its content. */
public final class MarkupElement {
  private static final Set<String> EMPTY = Set.of("meta", "link", "path", "circle", "rect");
  private static final Set<String> INLINE =
      Set.of("td", "th", "a", "span", "code", "title", "text");

  private final String tag;
  private final StringBuilder attributes = new StringBuilder();

  /** Elements, and text that is escaped already. */
  private final List<Object> content = new ArrayList<>();

  /** An element with nothing in it. */
  public MarkupElement(String tag) {
    this.tag = tag;
  }

  /** A style sheet, which is not escaped, and so must be our own. */
  public static MarkupElement style(String sheet) {
    MarkupElement style = new MarkupElement("style");
    style.content.add(sheet);
    return style;
  }

  /** A coordinate, to a tenth of a pixel. */
  public static String number(double value) {
    return BigDecimal.valueOf(Math.round(10 * value), 1).stripTrailingZeros().toPlainString();
  }

  /** Adds an attribute. */
  public MarkupElement set(String name, String value) {
    attributes.append(' ').append(name).append("=\"").append(escape(value)).append('"');
    return this;
  }

  /** Adds a coordinate. */
  public MarkupElement set(String name, double value) {
    return set(name, number(value));
  }

  /** Appends text. */
  public MarkupElement text(String text) {
    content.add(escape(text));
    return this;
  }

  /** Appends an element, and returns this one. */
  public MarkupElement add(MarkupElement child) {
    content.add(child);
    return this;
  }

  /** Appends a new element, and returns that. */
  public MarkupElement child(String childTag) {
    MarkupElement child = new MarkupElement(childTag);
    add(child);
    return child;
  }

  private static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    text.codePoints()
        .forEach(
            character -> {
              switch (character) {
                case '&' -> escaped.append("&amp;");
                case '<' -> escaped.append("&lt;");
                case '>' -> escaped.append("&gt;");
                case '"' -> escaped.append("&quot;");
                default -> escaped.appendCodePoint(isLegal(character) ? character : 0xFFFD);
              }
            });
    return escaped.toString();
  }

  /** Whether XML can hold this character. */
  private static boolean isLegal(int character) {
    return character == '\n'
        || !(Character.isISOControl(character)
            || Character.getType(character) == Character.SURROGATE
            || (character & 0xFFFE) == 0xFFFE);
  }

  private void writeTo(StringBuilder out) {
    out.append('<').append(tag).append(attributes);
    if (content.isEmpty() && EMPTY.contains(tag)) {
      out.append("/>");
    } else {
      out.append('>');
      for (Object part : content) {
        if (part instanceof MarkupElement element) {
          element.writeTo(out);
        } else {
          out.append(part);
        }
      }
      out.append("</").append(tag).append('>');
    }
    out.append(INLINE.contains(tag) ? "" : "\n");
  }

  /** Its markup. */
  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    writeTo(out);
    return out.toString();
  }
}
