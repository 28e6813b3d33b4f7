package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs what the manual shows. A block marked {@code spn}, {@code cspn} or {@code rbd} is a model,
 * and a comment in its first line may name its file. A block marked {@code console} is a command,
 * with lines of its output. A picture that a command writes must equal that of the same name in the
 * manual; to renew one, run its command in {@code docs/pictures}.
 */
class DocumentationIT {
  private static final Pattern BLOCK =
      Pattern.compile("(?ms)^```(spn|cspn|rbd|console)\n(.*?)^```");
  private static final Pattern COMMAND =
      Pattern.compile("(?m)(?:^|\\| `)\\./spn (.*?)(\\s+# |`|$)");
  private static final Pattern FILE =
      Pattern.compile("(?<= )(\\w+\\.(spn|cspn|svg|html|csv|prism))\\b");

  /** Their jars are built later, and the tests of spn-it and spn-spark run the like. */
  private static final Pattern ELSEWHERE = Pattern.compile("--master|--plugins");

  @TempDir static Path folder;

  @TestFactory
  Stream<DynamicTest> eachModelAndCommandWorks() throws IOException {
    Map<String, DynamicTest> tests = new LinkedHashMap<>();
    for (Path page : Manual.pages()) {
      String text = Files.readString(page);
      BLOCK
          .matcher(text)
          .results()
          .forEach(
              block ->
                  tests.put(
                      block.group(2),
                      DynamicTest.dynamicTest(
                          page.getFileName()
                              + ": "
                              + block.group(2).lines().findFirst().orElseThrow(),
                          () -> tryBlock(block.group(1), block.group(2)))));
      COMMAND
          .matcher(text)
          .results()
          .map(command -> command.group(1))
          .filter(command -> !ELSEWHERE.matcher(command).find())
          .forEach(
              command ->
                  tests.putIfAbsent(command, DynamicTest.dynamicTest(command, () -> run(command))));
    }
    assertThat(tests).hasSizeGreaterThan(60);
    return tests.values().stream();
  }

  private static void tryBlock(String kind, String text) throws IOException {
    List<String> lines = text.lines().toList();
    if (kind.equals("console")) {
      assertThat(run(lines.get(0).substring("$ ./spn ".length())).out().lines())
          .containsSubsequence(lines.subList(1, lines.size()));
      assertThat(lines).hasSizeGreaterThan(1);
    } else {
      String name =
          lines.get(0).matches("// \\w+\\." + kind) ? lines.get(0).substring(3) : "model." + kind;
      assertThat(Spn.load().read(Files.writeString(folder.resolve(name), text)).net().transitions())
          .isNotEmpty();
    }
  }

  private static Outcome run(String command) throws IOException {
    Outcome run =
        Outcome.of(
            FILE.matcher(command)
                .replaceAll(
                    file -> Matcher.quoteReplacement("'" + folder.resolve(file.group(1)) + "'")));
    assertThat(run.status()).as(command + "\n" + run.err()).isZero();
    for (String name : FILE.matcher(command).results().map(file -> file.group(1)).toList()) {
      Path shown = Manual.ROOT.resolve("docs/pictures").resolve(name);
      if (Files.exists(shown)) {
        assertThat(folder.resolve(name))
            .as(command)
            .hasSameTextualContentAs(shown, StandardCharsets.UTF_8);
      }
    }
    return run;
  }
}
