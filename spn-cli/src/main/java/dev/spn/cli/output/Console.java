package dev.spn.cli.output;

import dev.spn.api.service.Progress;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The two output streams, and the line of progress on a terminal. */
public final class Console implements Progress {
  private static final long QUIET_NANOS = 700_000_000;
  private static final long REDRAW_NANOS = 100_000_000;
  private static final String ERASE_LINE = "\r\033[K";

  private static final String NO_WRAPPING = "\033[?7l";
  private static final String WRAPPING = "\033[?7h";

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean terminal;
  private final long start = System.nanoTime();
  private long nextDrawing = QUIET_NANOS;
  private boolean drawn;

  /**
   * Progress shows only if standard error is a terminal, and only once the work has lasted a
   * moment.
   */
  public Console(PrintWriter out, PrintWriter err, boolean terminal) {
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  /** Standard output. */
  public PrintWriter out() {
    return out;
  }

  /** Standard error. */
  public PrintWriter err() {
    return err;
  }

  @Override
  public void report(Supplier<String> status) {
    long elapsed = terminal ? System.nanoTime() - start : 0;
    if (elapsed >= nextDrawing) {
      nextDrawing = elapsed + REDRAW_NANOS;
      drawn = true;
      err.print(
          ERASE_LINE
              + NO_WRAPPING
              + elapsed / 1_000_000_000
              + " s  "
              + status.get()
              + " "
              + WRAPPING);
      err.flush();
    }
  }

  /** Writes a message to standard error. */
  public void error(String message) {
    eraseProgress();
    message.lines().forEach(line -> err.println(Table.printable(line)));
    err.flush();
  }

  /**
   * Writes an outcome to standard output, and its warnings and any others to standard error.
   *
   * @param failure why the outcome is incomplete, or null
   */
  public void show(
      View view, Format format, List<String> otherWarnings, @Nullable RuntimeException failure) {
    List<String> warnings = new ArrayList<>(view.warnings());
    warnings.addAll(otherWarnings);
    eraseProgress();
    switch (format) {
      case TABLE -> out.print(view.table());
      case CSV -> view.csv().forEach(row -> out.print(Csv.row(row)));
      case JSON -> {
        Map<String, Object> members = new LinkedHashMap<>(view.json());
        members.put("warnings", warnings);
        if (failure != null) {
          members.put("error", String.valueOf(failure.getMessage()));
        }
        Json.write(members, out);
      }
    }
    out.flush();
    warnings.forEach(warning -> error("warning: " + warning));
  }

  private void eraseProgress() {
    if (drawn) {
      err.print(ERASE_LINE);
      err.flush();
      drawn = false;
    }
  }
}
