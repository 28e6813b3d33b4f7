package dev.spn.report.figure;

import dev.spn.report.markup.MarkupElement;
import java.util.List;
import java.util.stream.Collectors;

/** A finished drawing, for a page or for a file of its own. */
public record Picture(MarkupElement content, Box bounds, String description) {
  /** Combines pictures into one, in a grid. */
  public static Picture sheet(List<Picture> pictures) {
    int columns = pictures.size() < 2 ? 1 : pictures.size() < 7 ? 2 : 3;
    double width = pictures.stream().mapToDouble(each -> each.bounds.width()).max().orElse(0);
    Canvas canvas = new Canvas();
    double top = 0;
    for (int i = 0; i < pictures.size(); i++) {
      top = i > 0 && i % columns == 0 ? canvas.bounds().bottom() + 10 : top;
      canvas.place(pictures.get(i), new Point(i % columns * (width + 10), top));
    }
    return canvas.finish(
        pictures.stream().map(Picture::description).collect(Collectors.joining("; ")));
  }

  /** Some lines of text under a title, in place of a drawing. */
  public static Picture note(String title, List<String> lines) {
    Canvas canvas = new Canvas();
    canvas.text(TextLine.title(title), new Point(0, 0), Canvas.Anchor.START);
    for (int i = 0; i < lines.size(); i++) {
      canvas.text(TextLine.plain(lines.get(i)), new Point(0, 24 + 18 * i), Canvas.Anchor.START);
    }
    return canvas.finish(title + ": " + String.join(", ", lines));
  }

  /** Its {@code svg} element, with a white background. */
  public MarkupElement svg() {
    Point size = new Point(bounds.width(), bounds.height());
    Point corner = new Point(bounds.left(), bounds.top());
    MarkupElement svg =
        new MarkupElement("svg")
            .set("xmlns", "http://www.w3.org/2000/svg")
            .set("viewBox", corner + " " + size)
            .set("width", size.x())
            .set("height", size.y())
            .set("role", "img")
            .set("aria-label", description)
            .set("font-family", "Helvetica, Arial, sans-serif")
            .set("stroke-linejoin", "round");
    svg.child("rect")
        .set("x", corner.x())
        .set("y", corner.y())
        .set("width", size.x())
        .set("height", size.y())
        .set("fill", Colours.WHITE);
    return svg.add(content);
  }

  /** The text of its file. */
  public String document() {
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + svg();
  }
}
