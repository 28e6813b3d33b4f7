package dev.spn.cli;

import dev.spn.cli.output.Console;
import dev.spn.core.Spn;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.regex.Pattern;

/** One run of the command, in this process. */
record Outcome(int status, String out, String err) {
  static Outcome of(Spn.Builder spn, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(spn, new Console(new PrintWriter(out), new PrintWriter(err), false), arguments);
    return new Outcome(status, out.toString(), err.toString());
  }

  /** The line is split at spaces outside single quotes, and paths into examples/ are resolved. */
  static Outcome of(String line) {
    return of(
        Spn.builder(),
        Pattern.compile("'([^']*)'|\\S+")
            .matcher(line)
            .results()
            .map(word -> word.group(1) == null ? word.group() : word.group(1))
            .map(
                word ->
                    word.startsWith("examples/")
                        ? System.getProperty("examples") + word.substring(8)
                        : word)
            .toArray(String[]::new));
  }
}
