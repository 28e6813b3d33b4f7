package dev.spn.solvers.runtime;

import dev.spn.api.result.AnalysisException;
import java.util.Locale;

/** Asks whether large arrays will fit before they are allocated. */
public final class Memory {

  /** The young generation that the launchers set. No large array can go there. */
  private static final double YOUNG_BYTES = 29 << 20;

  private Memory() {}

  /** Whether so many more bytes fit in the heap, with a tenth of it left for the collector. */
  public static boolean hasRoomFor(double bytes) {
    Runtime runtime = Runtime.getRuntime();
    double young = Math.min(YOUNG_BYTES, runtime.maxMemory() / 2.0);
    double old = runtime.maxMemory() - young;
    if (bytes <= free(runtime) - young - 0.1 * old) {
      return true;
    }
    if (bytes > old) {
      return false;
    }
    // What counts as used may be garbage. A wider margin now keeps this from happening often.
    System.gc();
    return bytes <= free(runtime) - young - 0.15 * old;
  }

  /** Throws unless the bytes fit; the task is named as the subject of a sentence. */
  public static void require(double bytes, String task, AnalysisException.Reason reason) {
    if (bytes > 1 << 20 && !hasRoomFor(bytes)) {
      throw new AnalysisException(
          reason,
          task + " needs " + describe(bytes) + " more, and Java may use " + limit() + " in all",
          "make the model smaller, or allow more memory, as in SPN_JAVA_OPTS="
              + optionFor(bytes + Runtime.getRuntime().maxMemory() - free(Runtime.getRuntime())));
    }
  }

  /** The size of the heap, as text for a message. */
  public static String limit() {
    return describe((double) Runtime.getRuntime().maxMemory());
  }

  /** Java's option for a heap that holds so many bytes, with room for the collector. */
  public static String optionFor(double bytes) {
    double heap = Math.max(1.25 * bytes + (64 << 20), 1.25 * Runtime.getRuntime().maxMemory());
    return String.format(Locale.ROOT, "-Xmx%.0fg", Math.ceil(heap / (1 << 30)));
  }

  /** So many bytes, as text for a message. */
  public static String describe(double bytes) {
    if (bytes < 1 << 30) {
      return String.format(Locale.ROOT, "%.0f MiB", bytes / (1 << 20));
    }
    return bytes < 0x1p40
        ? String.format(Locale.ROOT, "%,.1f GiB", bytes / 0x1p30)
        : String.format(Locale.ROOT, bytes < 1e18 ? "%,.1f TiB" : "%.2g TiB", bytes / 0x1p40);
  }

  private static long free(Runtime runtime) {
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }
}
