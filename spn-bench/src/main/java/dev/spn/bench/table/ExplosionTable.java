package dev.spn.bench.table;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Transition;
import dev.spn.api.report.Chart;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateCounts;
import dev.spn.bench.jmh.JmhRunner;
import dev.spn.bench.jmh.Workload;
import dev.spn.core.Study;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A row for each size of a model: how large its chain is, what each phase costs, and the error that
 * each solver reaches.
 */
public final class ExplosionTable {
  /** These do not start from the generator, so they have tables of their own. */
  private static final Set<String> WITHOUT_A_CHAIN =
      Set.of(Simulator.SOLVER, "rare-event", "mrgp", "fluid");

  private static final String STATES = "states";

  /** The states, and then the time of each phase, by the size of the model. */
  private final Map<String, Map<Double, Estimate>> curves = new LinkedHashMap<>();

  private final JmhRunner.Timer timer;
  private final Duration limit;
  private final List<String> named;
  private final PrintWriter out;

  /**
   * A solver that takes longer than the limit for one solution is not timed. With no solver named,
   * all are.
   */
  public ExplosionTable(
      JmhRunner.Timer timer, Duration limit, List<String> named, PrintWriter out) {
    this.named = named;
    this.timer = timer;
    this.limit = limit;
    this.out = out;
  }

  /** Splits {@code k=1,2} into the settings {@code k=1} and {@code k=2}. */
  public static List<String> settings(String over) {
    int sign = over.indexOf('=');
    if (sign <= 0 || sign == over.length() - 1) {
      throw new ModelException(
          Location.NONE,
          "--over " + over + " names no parameter and sizes",
          "write --over k=1,2,3");
    }
    return Stream.of(over.substring(sign + 1).split(",", -1))
        .map(size -> over.substring(0, sign + 1) + size)
        .toList();
  }

  /** Prints the table, and gives its states and its times as charts. */
  public List<Chart> print(String file, List<String> settings) {
    curves.clear();
    Workload first = Workload.of(file, settings.get(0));
    first.pluginFaults().forEach(fault -> out.println("warning: " + fault));
    Net net = first.study(Options.defaults()).net();
    boolean eliminates = net.transitions().stream().anyMatch(Transition::isImmediate);
    // Loads the classes, which would otherwise count as the first chain's memory.
    first.study(Options.defaults()).ctmc();
    out.println(
        net.name() + (eliminates ? ", explored with elimination of vanishing markings" : ""));
    List<String> header =
        new ArrayList<>(List.of("size", "states", "edges", "bytes/state", "explore ms", "ns/edge"));
    List<String> solvers =
        (named.isEmpty() ? first.solvers() : named)
            .stream()
                .filter(name -> !WITHOUT_A_CHAIN.contains(name) && takes(name, first))
                .toList();
    solvers.forEach(solver -> header.addAll(List.of(solver + " ms", "error")));
    printRow(header);
    for (String setting : settings) {
      printRow(row(Workload.of(file, setting), solvers));
    }
    out.println();
    String across = settings.get(0).replaceFirst("=.*", "");
    List<Chart.Line> times =
        curves.keySet().stream().skip(1).map(name -> line(name, name)).toList();
    return List.of(
        new Chart(net.name() + ": states", across, List.of(line(STATES, ""))),
        new Chart(net.name() + ": milliseconds", across, times));
  }

  private Chart.Line line(String key, String name) {
    Map<Double, Estimate> points = curves.getOrDefault(key, Map.of());
    return new Chart.Line(name, List.copyOf(points.keySet()), List.copyOf(points.values()));
  }

  private void keep(String curve, Workload workload, double value) {
    double size =
        workload.study(Options.defaults()).net().parameters().stream()
            .filter(parameter -> workload.setting.startsWith(parameter.name() + "="))
            .mapToDouble(Parameter::value)
            .findFirst()
            .orElse(1);
    curves
        .computeIfAbsent(curve, key -> new LinkedHashMap<>())
        .put(size, new Estimate(value, value, value, Accuracy.APPROXIMATION));
  }

  private boolean takes(String solver, Workload workload) {
    try {
      workload.study(Options.builder().solver(solver).maxTime(limit).build()).solve();
      return true;
    } catch (AnalysisException e) {
      return e.reason() != AnalysisException.Reason.UNSUPPORTED;
    }
  }

  private List<String> row(Workload workload, List<String> solvers) {
    List<String> row = new ArrayList<>(List.of(workload.setting));
    long edges = addSize(workload, row);
    JmhRunner.Timing explore = timer.time("explore", workload, "auto");
    keep("explore", workload, explore.milliseconds());
    row.add(explore.toString());
    row.add(format("%,.0f", 1e6 * explore.milliseconds() / Math.max(1, edges)));
    ReferenceSolution reference = ReferenceSolution.of(workload);
    for (String solver : solvers) {
      row.addAll(solution(workload, solver, reference));
    }
    return row;
  }

  /** The memory is what the markings, their index and the generator keep on the heap. */
  private long addSize(Workload workload, List<String> row) {
    Study study = workload.study(Options.defaults());
    long before = heapInUse();
    Ctmc chain = study.ctmc();
    long bytes = heapInUse() - before;
    StateCounts counts = chain.states().counts();
    keep(STATES, workload, (double) counts.tangible());
    row.add(format("%,d", counts.tangible()));
    row.add(format("%,d", counts.edges()));
    row.add(format("%,.0f", (double) bytes / counts.tangible()));
    return counts.edges();
  }

  /** The cells for one solver: its time and its error. */
  private List<String> solution(Workload workload, String solver, ReferenceSolution reference) {
    Results results;
    try {
      results = workload.study(Options.builder().solver(solver).maxTime(limit).build()).solve();
    } catch (AnalysisException e) {
      String outcome =
          switch (e.reason()) {
            case OUT_OF_TIME -> format("> %,d", limit.toMillis());
            case UNSUPPORTED -> "refuses";
            default -> "fails";
          };
      return List.of(outcome, "-");
    }
    JmhRunner.Timing timing = timer.time("solve", workload, solver);
    keep(solver, workload, timing.milliseconds());
    return List.of(timing.toString(), reference.errorOf(results));
  }

  private static long heapInUse() {
    // The serial collector compacts all the way only on every fourth collection.
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      System.gc();
      least = Math.min(least, collectedBytes());
    }
    return least;
  }

  private static long collectedBytes() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .map(MemoryPoolMXBean::getCollectionUsage)
        .filter(Objects::nonNull)
        .mapToLong(MemoryUsage::getUsed)
        .sum();
  }

  private void printRow(List<String> cells) {
    out.println(cells.stream().map(cell -> format("%15s", cell)).collect(Collectors.joining(" ")));
    out.flush();
  }

  private static String format(String pattern, Object value) {
    return String.format(Locale.ROOT, pattern, value);
  }
}
