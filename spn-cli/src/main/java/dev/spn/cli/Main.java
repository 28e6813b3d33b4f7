package dev.spn.cli;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.text.DecimalCommas;
import dev.spn.cli.command.Subcommand;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.Grammar;
import dev.spn.cli.output.Console;
import dev.spn.core.Spn;
import dev.spn.core.file.Jars;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs a command, and turns each kind of failure into its message and its exit status. */
public final class Main {
  private static final int BUG = 1;
  private static final int BAD_INPUT = 2;
  private static final int CANNOT_ANALYSE = 3;

  private final Grammar grammar = new Grammar(this);
  private final Flag<Boolean> version = grammar.toggle(1, "-V --version", "Show the version.");

  private Main() {
    grammar.help(0);
    grammar
        .spec()
        .name("spn")
        .usageMessage()
        .description(
            "Throughput and dependability from stochastic Petri nets, with their accuracy.")
        .synopsisSubcommandLabel("COMMAND")
        .commandListHeading("%nCommands:%n")
        .footerHeading("%nExamples:%n")
        .footer(
            "  spn solve examples/manufacturing.spn -p k=5",
            "  spn solve examples/k-of-n.spn -m A -m 'twoDown=steady(#Down == 2)'",
            "  spn report examples/plant.rbd -o plant.html",
            "  spn simulate examples/mg1.spn --precision 0.003",
            "  spn sweep examples/retrial.spn --over eta=0.1:1:0.1 -m A -m MTTF",
            "  spn sensitivity examples/retrial.spn -m MTTF",
            "  spn states examples/kanban.spn -p n=4",
            "  spn check examples/manufacturing.spn",
            "  spn convert examples/fms.spn fms.pnml",
            "",
            "`spn COMMAND --help` lists a command's options.",
            "Exit status: 0 done; 2 bad usage or a bad model; 3 a sound model that cannot be",
            "analysed as asked; 1 a bug in spn.");
  }

  /** Runs the command line, and exits with its status. */
  public static void main(String[] arguments) {
    // The launcher says whether standard error is a terminal, which Java 17 cannot find out.
    Console console =
        new Console(
            writer(FileDescriptor.out),
            writer(FileDescriptor.err),
            Boolean.getBoolean("spn.terminal"));
    Spn.Builder spn = Spn.builder();
    // The launchers of the archive name its own folder of plugins, which may well be empty.
    Optional.ofNullable(System.getProperty("spn.plugins"))
        .map(Path::of)
        .filter(folder -> Files.isDirectory(folder) && !Jars.noneIn(folder))
        .ifPresent(spn::pluginFolder);
    System.exit(run(spn, console, arguments));
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), false, StandardCharsets.UTF_8);
  }

  static int run(Spn.Builder spn, Console console, String... arguments) {
    int status;
    try {
      boolean asksForHelp = arguments.length > 0 && arguments[0].equals("help");
      status =
          dispatch(
              spn,
              console,
              asksForHelp
                  ? Stream.concat(Stream.of(arguments).skip(1), Stream.of("--help"))
                      .toArray(String[]::new)
                  : arguments);
    } catch (ParameterException e) {
      boolean noCommand =
          e instanceof UnmatchedArgumentException
              && e.getCommandLine().getParent() == null
              && !arguments[0].startsWith("-");
      console.error(
          noCommand
              ? "there is no command " + Names.quote(arguments[0])
              : String.valueOf(e.getMessage()));
      if (e.getValue() != null && DecimalCommas.looksLikeOneNumber(e.getValue())) {
        console.error("  a number has no comma; " + DecimalCommas.advice(e.getValue()));
      } else if (String.valueOf(e.getMessage()).contains("is not a double")) {
        console.error("  write a plain number, such as 0.01");
      } else if (e instanceof UnmatchedArgumentException stray
          && !noCommand
          && !stray.isUnknownOption()) {
        console.error(
            "  an option takes one value, so repeat it for more; put a formula with spaces in"
                + " quotes");
      }
      UnmatchedArgumentException.printSuggestions(e, console.err());
      console.error("  see " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help");
      status = BAD_INPUT;
    } catch (RuntimeException | Error e) {
      status = report(e, console, List.of(arguments).contains("--debug"));
    }
    if (console.out().checkError() && status == 0) {
      console.error("the results could not be written to standard output");
      status = BAD_INPUT;
    }
    console.err().flush();
    return status;
  }

  /** The grammar of the command that these arguments name, or else of all commands. */
  static CommandLine grammar(String... arguments) {

    CommandLine line = new CommandLine(new Main().grammar.spec());
    Subcommand.addTo(line, arguments);
    return line;
  }

  private static int dispatch(Spn.Builder spn, Console console, String[] arguments) {
    CommandLine line = grammar(arguments);
    Main main = line.getCommand();
    line.setOut(console.out())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true);
    CommandLine.ParseResult parsed = line.parseArgs(arguments);
    if (main.version.get()) {
      console.out().println("spn " + Spn.version());
    } else if (!CommandLine.printHelpIfRequested(parsed)) {
      if (!parsed.hasSubcommand()) {
        line.usage(console.err());
        return BAD_INPUT;
      }
      ((Subcommand) parsed.subcommand().commandSpec().userObject()).execute(spn, console);
    }
    return 0;
  }

  private static int report(Throwable failure, Console console, boolean debug) {
    int status = BUG;
    if (failure instanceof ModelException || failure instanceof AnalysisException) {
      console.error(String.valueOf(failure.getMessage()));
      status = failure instanceof ModelException ? BAD_INPUT : CANNOT_ANALYSE;
    } else if (failure instanceof OutOfMemoryError) {
      console.error("there is not enough memory\n  allow more, with -Xmx in SPN_JAVA_OPTS");
      status = CANNOT_ANALYSE;
    } else {
      console.error(
          "this is a bug in spn or in a plugin: "
              + failure
              + "\n  please report it, with the model and the output of --debug");
    }
    if (debug) {
      failure.printStackTrace(console.err());
    }
    return status;
  }
}
