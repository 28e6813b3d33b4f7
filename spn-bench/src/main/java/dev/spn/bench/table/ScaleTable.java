package dev.spn.bench.table;

import dev.spn.bench.timing.ProcessRun;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;

/** The largest chains that 24 GiB are meant to take, each run once as a whole process. */
public final class ScaleTable {
  private final String launcher;
  private final PrintWriter out;

  /** Whole processes are started with {@code launcher}, the path of the {@code spn} script. */
  public ScaleTable(String launcher, PrintWriter out) {
    this.launcher = launcher;
    this.out = out;
  }

  /** Takes the measurements, and prints each row as it is done. */
  public void print() throws IOException, InterruptedException {
    ProcessRun.of(launcher, "--version");
    out.println("| work | states | edges | s | peak GiB |");
    out.println("|---|---:|---:|---:|---:|");
    row("solve", "kanban", "n=7");
    row("solve", "manufacturing", "k=30");
    row("states", "manufacturing", "k=40");
  }

  private void row(String command, String model, String setting)
      throws IOException, InterruptedException {
    ProcessRun run =
        ProcessRun.of(
            launcher, command, "examples/" + model + ".spn", "-p", setting, "--format", "json");
    out.printf(
        Locale.ROOT,
        "| `%s` %s %s | %,.0f | %,.0f | %.0f | %.1f |%n",
        command,
        model,
        setting,
        run.reported("tangible"),
        run.reported("edges"),
        run.seconds(),
        run.megabytes() / 1024);
    out.flush();
  }
}
