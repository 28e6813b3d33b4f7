package dev.spn.report.page;

import dev.spn.api.text.Phrases;
import dev.spn.report.figure.Picture;
import dev.spn.report.markup.MarkupElement;
import java.util.List;
import java.util.Locale;

/** A part of the page under a heading. */
final class Section {
  private static final int MAX_OPEN_ROWS = 30;
  private static final int MAX_ROWS = 5000;

  /** A wide picture shrinks to this share of its size, and then scrolls. */
  private static final double MIN_SCALE = 0.62;

  final String title;
  final MarkupElement element = new MarkupElement("section");

  Section(String title) {
    this.title = title;
    element.set("id", id()).child("h2").text(title);
  }

  String id() {
    return title.toLowerCase(Locale.ROOT).replace(' ', '-');
  }

  void heading(String text) {
    element.child("h3").text(text);
  }

  void paragraph(String text) {
    element.child("p").text(text);
  }

  /** Something that the reader should know, as a sentence. */
  void note(String text) {
    prose(element.child("p").set("class", "note"), text);
  }

  /** Small print. */
  void key(String text) {
    prose(element.child("p").set("class", "key"), text);
  }

  /** Messages put commands between backticks. */
  private static void prose(MarkupElement paragraph, String text) {
    String[] parts = text.split("`", -1);
    for (int i = 0; i < parts.length; i++) {
      (i % 2 == 0 ? paragraph : paragraph.child("code")).text(parts[i]);
    }
  }

  void figure(Picture picture, String caption) {
    MarkupElement figure = element.child("figure");
    figure
        .child("div")
        .set("class", "scroll")
        .add(
            picture
                .svg()
                .set(
                    "style",
                    "min-width:" + Math.round(MIN_SCALE * picture.bounds().width()) + "px"));
    figure.child("figcaption").text(caption);
  }

  void charts(List<Picture> pictures) {
    MarkupElement grid = element.child("div").set("class", "charts");
    pictures.forEach(picture -> grid.child("figure").add(picture.svg()));
  }

  void list(List<String> items) {
    MarkupElement list = element.child("ul").set("class", "terms");
    items.forEach(item -> list.child("li").text(item));
  }

  /** A table of text, whose first row is its header. */
  void table(List<List<String>> rows, String what) {
    table(rows.get(0), rows.stream().skip(1).map(Section::row).toList(), what);
  }

  /** A table, which is folded away if it is long. An empty header is left out. */
  void table(List<String> header, List<MarkupElement> rows, String what) {
    MarkupElement holder = element;
    if (rows.size() > MAX_OPEN_ROWS) {
      holder = element.child("details");
      holder
          .child("summary")
          .text(
              (rows.size() > MAX_ROWS ? "The first " + Phrases.count(MAX_ROWS) + " of " : "All ")
                  + Phrases.count(rows.size())
                  + " "
                  + what);
    }
    MarkupElement table = holder.child("div").set("class", "scroll").child("table");
    if (!header.isEmpty()) {
      MarkupElement head = table.child("thead").child("tr");
      header.forEach(name -> head.child("th").text(name));
    }
    MarkupElement body = table.child("tbody");
    rows.stream().limit(MAX_ROWS).forEach(body::add);
  }

  static MarkupElement row(List<String> cells) {
    MarkupElement row = new MarkupElement("tr");
    for (String cell : cells) {
      MarkupElement data = row.child("td").text(cell);
      if (cell.length() > 24) {
        data.set("class", "long");
      }
    }
    return row;
  }
}
