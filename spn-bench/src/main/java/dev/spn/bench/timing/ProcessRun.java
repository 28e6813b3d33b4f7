package dev.spn.bench.timing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One run of a whole process.
 *
 * @param seconds from its start to its end
 * @param megabytes its peak resident memory, as Linux last reported it; 0 elsewhere
 * @param output what it printed
 */
public record ProcessRun(double seconds, double megabytes, String output) {
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+)");

  /** Runs a command to its end, and throws if its exit status is not 0. */
  public static ProcessRun of(String... command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    double peak = 0;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakMegabytes(process));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (process.exitValue() != 0) {
      throw new IOException(
          String.join(" ", command) + " ended with status " + process.exitValue());
    }
    return new ProcessRun(
        seconds, peak, new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
  }

  private static double peakMegabytes(Process process) {
    try {
      Matcher peak =
          PEAK.matcher(Files.readString(Path.of("/proc", Long.toString(process.pid()), "status")));
      return peak.find() ? Long.parseLong(peak.group(1)) / 1024.0 : 0;
    } catch (IOException e) {
      return 0;
    }
  }

  /** The number that it printed as {@code key=NUMBER}, or as a field of JSON. */
  public double reported(String key) {
    Matcher matcher = Pattern.compile(key + "(?:=|\": )([^\\s,]+)").matcher(output);
    if (!matcher.find()) {
      String problem = "the program printed no " + key + "=, but: " + output;
      throw new UncheckedIOException(problem, new IOException(problem));
    }
    return Double.parseDouble(matcher.group(1));
  }
}
