package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the manual's links and lists against the files, flags and plugins that exist. */
class DocumentationTest {
  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/tutorial.md"})
  void theFirstModelIsTheRealFile(String page) throws IOException {
    assertThat(Manual.read(page)).contains(Manual.read("examples/line.spn"));
  }

  @ParameterizedTest
  @MethodSource("dev.spn.cli.Manual#pages")
  void eachLinkLeadsToAFileAndAHeading(Path page) throws IOException {
    Matcher link =
        Pattern.compile("\\]\\(([^)#: ]*)(?:#([^)]+))?\\)").matcher(Files.readString(page));
    while (link.find()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(
                        line ->
                            line.toLowerCase(Locale.ROOT)
                                .replaceAll("[^\\w -]", "")
                                .strip()
                                .replace(' ', '-')))
            .contains(link.group(2));
      }
    }
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    assertThat(Manual.read("README.md"))
        .contains(
            Manual.pages().stream()
                .skip(1)
                .map(page -> "(" + Manual.ROOT.relativize(page).toString().replace('\\', '/') + ")")
                .toList());
  }

  @Test
  void eachLinkOfTheAlgorithmIndexBearsTheNameOfItsClass() throws IOException {
    assertThat(
            Pattern.compile("\\[([^]]*)]\\([^)]*/(\\w+)\\.java\\)")
                .matcher(Manual.read("docs/algorithms.md"))
                .results())
        .isNotEmpty()
        .allSatisfy(link -> assertThat(link.group(1)).isEqualTo(link.group(2)));
  }

  @Test
  void theOptionsPageListsExactlyTheOptionsThatPluginsDeclare() throws IOException {
    Plugins plugins = Spn.load().plugins();
    List<String> declared = new ArrayList<>();
    for (Class<? extends Plugin> kind :
        List.of(Solver.class, Analysis.class, Importer.class, Exporter.class)) {
      for (Plugin plugin : plugins.all(kind)) {
        String owner = kind.getSimpleName().toLowerCase(Locale.ROOT) + " `" + plugin.name() + "`";
        plugin.options().keySet().forEach(key -> declared.add(key + " of " + owner));
      }
    }

    assertThat(
            Pattern.compile("(?m)^\\| `-O '?([\\w-]+)=[^|]*\\| ([^|]*) \\|")
                .matcher(Manual.read("docs/options.md"))
                .results()
                .map(row -> row.group(1) + " of " + row.group(2)))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(declared);
  }

  @Test
  void theOptionsPageListsExactlyTheFlagsOfTheCommands() throws IOException {
    Set<String> flags = new TreeSet<>();
    for (String command :
        Manual.findAll("(?m)^\\| `spn (\\w+)", Manual.read("docs/command-line.md"))) {
      String help = Outcome.of(command + " --help").out();
      flags.addAll(Manual.findAll("(?m)^  (-\\w)", help));
      flags.addAll(Manual.findAll("(?m)^  (?:-\\w,|   ) (--[\\w-]+)", help));
    }
    flags.removeAll(List.of("-h", "--help"));

    assertThat(Manual.findAll("`(--?[a-zA-Z][\\w-]*)", Manual.read("docs/options.md")))
        .isNotEmpty()
        .hasSameElementsAs(flags);
  }
}
