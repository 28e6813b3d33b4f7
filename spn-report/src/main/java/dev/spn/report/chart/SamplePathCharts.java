package dev.spn.report.chart;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Variable;
import dev.spn.api.report.Chart;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Context;
import dev.spn.api.service.Simulation;
import dev.spn.api.service.Simulator;
import dev.spn.api.source.ModelException;
import dev.spn.api.text.Phrases;
import dev.spn.report.figure.Picture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Charts of one sample path: how its running averages converge, and its first firings. */
public final class SamplePathCharts {
  private static final int MAX_CHARTS = 6;
  private static final long FIRST_FIRINGS = 30;
  private static final long MAX_FIRINGS = 1_000_000;
  private static final int SHOWN_FIRINGS = 5000;
  private static final int SHOWN_CHANGES = 50;
  private static final int SAMPLES = 400;

  /** Only a net that is very slow to simulate meets this limit. */
  private static final Duration TIME_LIMIT = Duration.ofSeconds(10);

  private final Results simulated;
  private final Context context;

  /** Charts for the net of these simulated results. The path starts from the run's seed. */
  public SamplePathCharts(Results simulated, Context context) {
    this.simulated = simulated;
    this.context = context;
  }

  /** The measures that some results have. */
  public static List<Measure> measures(Results results) {
    Net net = results.net();
    return net.measures().isEmpty() ? net.defaultMeasures() : net.measures();
  }

  /** Whether a measure came from a plain simulation. */
  public static boolean isSimulated(Results results, Measure measure) {
    return Simulator.SOLVER.equals(results.solvers().get(measure.name()));
  }

  /**
   * Whether it is a steady-state measure, so that its running value on one long path converges to
   * it.
   */
  public static boolean isSteadyState(Measure measure) {
    return measure.queries().stream()
        .allMatch(query -> query.isSteadyState() && !query.kind().isStatistic());
  }

  /**
   * Charts a running estimate, beside the simulation's final interval and the numerical value if
   * there is one.
   */
  public Picture converging(
      String name, String across, Chart.Line line, @Nullable Results numerical) {
    Answer all = Objects.requireNonNull(simulated.answers().get(name));
    OptionalDouble time =
        all instanceof Answer.Curve curve
            ? OptionalDouble.of(curve.times().get(curve.times().size() - 1))
            : OptionalDouble.empty();
    LineChart chart =
        new LineChart(
            new Chart(Phrases.label(name, time), across, List.of(line)), LineChart.Style.RUNNING);
    chart.addLevel("all runs", last(all));
    Answer other = numerical == null ? null : numerical.answers().get(name);
    if (other != null && ResultCharts.isNumerical(other)) {
      chart.addLevel("numerical", last(other));
    }
    return chart.draw();
  }

  /** The value that stands for an answer: a curve's last. */
  public static Estimate last(Answer answer) {
    return answer.estimates().get(answer.estimates().size() - 1);
  }

  /** The running average of each simulated long-run measure. */
  public List<Picture> averages(@Nullable Results numerical) {
    List<Measure> measures =
        measures(simulated).stream()
            .filter(each -> isSimulated(simulated, each) && isSteadyState(each))
            .limit(MAX_CHARTS)
            .toList();
    if (measures.isEmpty()) {
      return List.of();
    }
    Simulation path = context.service(Simulator.class).start(simulated.net(), measures);
    List<Sample> samples = new ArrayList<>();
    long start = System.nanoTime();
    double next = FIRST_FIRINGS;
    double end = context.options().until().orElse(Double.POSITIVE_INFINITY);
    while (path.firings() < MAX_FIRINGS && isInTime(start) && step(path, end)) {
      if (path.firings() >= next && path.time() > 0) {
        samples.add(
            new Sample(
                path.time(),
                measures.stream().map(each -> path.runningValue(each.name())).toList()));
        next *= 1.03;
      }
    }
    List<Picture> pictures = new ArrayList<>();
    for (int i = 0; i < measures.size(); i++) {
      Chart.Line line = line("running average of one path", samples, i);
      if (line.positions().size() > 1) {
        pictures.add(converging(measures.get(i).name(), "time", line, numerical));
      }
    }
    return pictures;
  }

  private record Sample(double time, List<Double> values) {}

  private static Chart.Line line(String name, List<Sample> samples, int column) {
    List<Sample> known =
        samples.stream().filter(sample -> Double.isFinite(sample.values.get(column))).toList();
    return new Chart.Line(
        name,
        known.stream().map(Sample::time).toList(),
        known.stream().map(sample -> Estimate.exact(sample.values.get(column))).toList());
  }

  /**
   * Runs the path once to choose the time span to show, which it returns. It counts each place's
   * changes in that span.
   */
  private double chooseTimeSpan(int[] changes) {
    Simulation path = context.service(Simulator.class).start(simulated.net(), List.of());
    long start = System.nanoTime();
    double until = context.options().until().orElse(Double.POSITIVE_INFINITY);
    int mostChanges = simulated.net().variables().isEmpty() ? SHOWN_CHANGES : SHOWN_CHANGES / 4;
    int[] held = path.marking();
    int busiest = 0;
    while (busiest < mostChanges && path.firings() < SHOWN_FIRINGS && isInTime(start)) {
      double from = path.time();
      int[] marking = path.marking();
      boolean fired = step(path, until);
      // Only a marking in which time passes can be seen.
      if (path.time() > from || !fired) {
        for (int place = 0; place < held.length; place++) {
          changes[place] += marking[place] == held[place] ? 0 : 1;
          busiest = Math.max(busiest, changes[place]);
        }
        held = marking;
      }
      if (!fired) {
        return Double.isFinite(until) ? until : 1.1 * from;
      }
    }
    return path.time();
  }

  /** The variables, and the places that change most, over the first firings. */
  public List<Picture> beginning() {
    Net net = simulated.net();
    int[] changes = new int[net.places().size()];
    double end = chooseTimeSpan(changes);
    List<Variable> variables = net.variables().stream().limit(MAX_CHARTS / 2).toList();
    List<Place> places =
        net.places().stream()
            .filter(place -> changes[place.index()] > 0)
            .sorted(Comparator.comparingInt(place -> -changes[place.index()]))
            .limit(MAX_CHARTS - (long) variables.size())
            .sorted(Comparator.comparingInt(Place::index))
            .toList();
    List<Sample> samples = end > 0 ? replay(end, variables, places) : List.of();
    List<String> names =
        Stream.concat(
                variables.stream().map(Variable::name),
                places.stream().map(place -> "#" + place.name()))
            .toList();
    return IntStream.range(0, samples.isEmpty() ? 0 : names.size())
        .mapToObj(
            i ->
                new LineChart(
                        new Chart(names.get(i), "time", List.of(line("", samples, i))),
                        i < variables.size() ? LineChart.Style.TRACE : LineChart.Style.COUNT)
                    .draw())
        .toList();
  }

  /** Samples at even times, and on both sides of each instant with firings. */
  private List<Sample> replay(double end, List<Variable> variables, List<Place> places) {
    Simulation path = context.service(Simulator.class).start(simulated.net(), List.of());
    Supplier<List<Double>> state =
        () ->
            Stream.concat(
                    variables.stream().map(each -> path.variable(each.name())),
                    places.stream().map(each -> (double) path.tokens(each.name())))
                .toList();
    List<Sample> samples = new ArrayList<>();
    int stops = variables.isEmpty() ? 1 : SAMPLES;
    long start = System.nanoTime();
    for (int stop = 1; stop <= stops && isInTime(start); ) {
      double from = path.time();
      List<Double> before = state.get();
      stop += step(path, end * stop / stops) ? 0 : 1;
      if (path.time() > from) {
        List<Double> after = new ArrayList<>(state.get().subList(0, variables.size()));
        after.addAll(before.subList(variables.size(), before.size()));
        samples.add(new Sample(from, before));
        samples.add(new Sample(path.time(), after));
      }
    }
    return samples;
  }

  private static boolean isInTime(long start) {
    return System.nanoTime() - start < TIME_LIMIT.toNanos();
  }

  /**
   * Fires one transition. This path may run longer than those of the estimate and meet an error
   * that they did not, which only ends the plot.
   */
  private boolean step(Simulation path, double limit) {
    try {
      return path.step(limit).isPresent();
    } catch (AnalysisException | ModelException e) {
      context.warn(
          "the plotted path ends early: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
      return false;
    }
  }
}
