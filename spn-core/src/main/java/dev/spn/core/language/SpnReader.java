package dev.spn.core.language;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.service.Unfolder;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Problem;
import dev.spn.api.source.Source;
import dev.spn.api.text.DecimalCommas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Reads one model, with the files that it includes, and reports all their errors together. */
final class SpnReader {
  private static final int MAX_INCLUDE_DEPTH = 100;

  final NetBuilder net;
  final Plugins plugins;
  final List<Problem> problems = new ArrayList<>();
  final ComponentTable components = new ComponentTable(problems);

  /** Names in declarations that did not parse. Their uses are not errors of their own. */
  final Set<String> missedNames = new HashSet<>();

  /** Keywords that an incomplete declaration took for names. */
  final Set<Location> misread = new HashSet<>();

  boolean hasNodes;
  private final Source main;
  private final Context context;
  private final Set<Path> included = new HashSet<>();
  private final Set<Path> open = new HashSet<>();
  private boolean includeFailed;

  SpnReader(Source main, Context context) {
    this.main = main;
    this.context = context;
    this.plugins = context.service(Plugins.class);
    this.net = new NetBuilder(main.stem());
  }

  Model read() {
    main.file().ifPresent(file -> open.add(identity(file)));
    parse(main);
    missedNames.addAll(
        components.link(
            () -> StandardLibrary.read(context),
            problem -> {
              if (!isConsequence(problem)) {
                problems.add(problem);
              }
            }));
    if (!hasNodes && problems.isEmpty()) {
      throw new ModelException(
          Location.of(main),
          "the model is empty: it has no place and no transition",
          components
              .first()
              .map(
                  name ->
                      "a component adds nothing until it has an instance, as in: instance A = "
                          + name
                          + "(...)")
              .orElse("start with a line such as: place Idle = 1"));
    }
    try {
      Model model =
          net.isColoured() ? context.service(Unfolder.class).model(net.coloured()) : net.build();
      if (problems.isEmpty()) {
        model.attachment(ColouredNet.class).ifPresent(this::warnOfColoursThatLookLikeCounts);
        return model;
      }
    } catch (ModelException e) {
      e.problems().stream().filter(problem -> !isConsequence(problem)).forEach(problems::add);
    } catch (AnalysisException e) {
      // A syntax error can make a plain net look coloured. Then the error matters, and not that
      // spn-cpn is missing.
      if (problems.isEmpty()) {
        throw e;
      }
    }
    throw new ModelException(problems);
  }

  private void parse(Source source) {
    DecimalCommas.inFormulas(source.text(), new Location(source, 1, 1, 0)).forEach(context::warn);
    new DeclarationParser(this, source).parse();
  }

  private void warnOfColoursThatLookLikeCounts(ColouredNet coloured) {
    Set<String> parameters = new HashSet<>();
    coloured.parameters().forEach(parameter -> parameters.add(parameter.name().text()));
    for (ColouredNet.PlaceDeclaration place : coloured.places()) {
      Formula initial = place.initial();
      if (place.set() != null
          && ((initial instanceof Formula.Literal number && number.value() != 1)
              || (initial instanceof Formula.Name name && parameters.contains(name.text())))) {
        context.warn(
            initial.location()
                + ": "
                + place.name()
                + " starts with one token, of the colour "
                + initial
                + "; write 1*"
                + initial
                + " if this is meant, `all` for one token of each colour, or no marking for none");
      }
    }
  }

  /** Whether a problem only follows from an earlier syntax error, which hid a declaration. */
  private boolean isConsequence(Problem problem) {
    String message = problem.message();
    int named = message.indexOf(" is named ");
    return misread.contains(problem.location())
        || (named >= 0
            && (includeFailed
                || isMissed(message.substring(message.indexOf('"') + 1, message.length() - 1))));
  }

  private boolean isMissed(String name) {
    return missedNames.contains(name)
        || Stream.of(name.split("\\.")).anyMatch(missedNames::contains);
  }

  boolean isMain(Source source) {
    return source.equals(main);
  }

  /** Reads a file's declarations into the net, unless they are there already. */
  void include(Source from, Formula.Name name) {
    Path file;
    try {
      file = from.file().orElse(Path.of(from.name())).resolveSibling(name.text());
    } catch (InvalidPathException e) {
      refuse(name, "this is not a file's name", "");
      return;
    }
    Path identity = identity(file);
    if (!Files.isRegularFile(file)) {
      refuse(name, "there is no file " + file, "the name is relative to the file that includes it");
    } else if (open.contains(identity)) {
      refuse(name, file + " includes itself", "move what the files share into a third one");
    } else if (open.size() >= MAX_INCLUDE_DEPTH) {
      refuse(name, "includes are nested more than " + MAX_INCLUDE_DEPTH + " deep", "");
    } else if (included.add(identity)) {
      open.add(identity);
      try {
        parse(Source.of(file));
      } catch (ModelException e) {
        problems.addAll(e.problems());
        includeFailed = true;
      }
      open.remove(identity);
    }
  }

  private void refuse(Formula.Name include, String message, String hint) {
    problems.add(new Problem(include.location(), message, hint));
    includeFailed = true;
  }

  private static Path identity(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException e) {
      return file.toAbsolutePath().normalize();
    }
  }
}
