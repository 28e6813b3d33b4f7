package dev.spn.tools.greatspn;

import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.api.source.XmlElement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A {@code .def} file: the expressions of transitions, then colour classes, markings and functions.
 */
final class DefFile {
  private final boolean exists;
  private final Map<String, String> expressions = new HashMap<>();
  private final List<XmlElement> definitions = new ArrayList<>();

  /** The sections that belong to no transition. */
  final List<String> skipped = new ArrayList<>();

  DefFile(@Nullable Source source) {
    exists = source != null;
    RecordScanner lines = source == null ? null : new RecordScanner(source);
    String owner = "";
    while (lines != null && lines.advance()) {
      String line = lines.remainder();
      if (line.startsWith("|")) {
        owner = line.substring(1).strip();
        if (!owner.matches("[0-9]*")) {
          skipped.add(Names.show(owner.split("\\s", 2)[0]));
        }
      } else if (!owner.isEmpty()) {
        expressions.merge(
            owner,
            line,
            (before, more) -> before.length() < 1 << 16 ? before + " " + more : "(too long)");
      } else if (line.startsWith("(")) {
        define(lines);
      }
    }
  }

  private void define(RecordScanner lines) {
    String name = lines.field("a name").substring(1);
    String kind = lines.field("the kind of " + name);
    StringBuilder text = new StringBuilder();
    while (!lines.next("the end of " + name).remainder().equals("))")) {
      text.append(lines.remainder()).append(' ');
    }
    definitions.add(lines.element(kind, "name", name, "text", text.toString().strip()));
  }

  String expression(int transition, RecordScanner user) {
    String text = expressions.get(Integer.toString(transition));
    if (text == null) {
      throw missing("the delay of this transition", user);
    }
    return text;
  }

  /** The coloured marking with this number among all definitions, from 1. */
  String marking(int number, RecordScanner user) {
    if (number < 1 || number > definitions.size()) {
      throw missing("the marking of this place", user);
    }
    return definitions.get(number - 1).attribute("text");
  }

  /** An arc's inscription, which may be the name of a function. */
  String function(String inscription) {
    return definitions.stream()
        .filter(each -> each.name().equals("f") && each.attribute("name").equals(inscription))
        .findFirst()
        .map(each -> each.attribute("text"))
        .orElse(inscription);
  }

  /** The colour classes, as a project would hold them. Each is a list of static subclasses. */
  List<XmlElement> classes() {
    Map<String, String> lists = new HashMap<>();
    definitions.forEach(
        each -> lists.put(each.attribute("name"), each.attribute("text").replace("-", "..")));
    List<XmlElement> classes = new ArrayList<>();
    for (XmlElement each : definitions) {
      if (each.name().equals("c") && !each.attribute("text").contains("{")) {
        String definition =
            Pattern.compile("[,\\s]+")
                .splitAsStream(each.attribute("text"))
                .skip(1)
                .limit(101)
                .map(part -> lists.getOrDefault(part, "") + " is " + part)
                .collect(Collectors.joining(" + "));
        classes.add(
            new XmlElement(
                "color-class",
                Map.of("name", each.attribute("name"), "definition", definition),
                "",
                each.location(),
                each.location(),
                List.of()));
      }
    }
    return classes;
  }

  private ModelException missing(String what, RecordScanner user) {
    return user.fault(
        what
            + " should be in the .def file, "
            + (exists ? "and is not" : "and none of this name is beside this one"));
  }
}
