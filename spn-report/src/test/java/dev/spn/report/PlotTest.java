package dev.spn.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.report.Chart;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlotTest {
  private static final Spn SPN = Spn.load();

  @TempDir Path folder;

  private Svg plot(double error, double... values) throws Exception {
    Chart.Line line =
        new Chart.Line(
            "",
            IntStream.range(0, values.length).mapToObj(i -> (double) i).toList(),
            DoubleStream.of(values)
                .mapToObj(value -> Estimate.within(value, error, Accuracy.CONFIDENCE))
                .toList());
    SPN.plotCharts(List.of(new Chart("y", "x", List.of(line))), folder.resolve("p.svg"));
    return Svg.of(folder.resolve("p.svg"));
  }

  private static double[] heights(Svg svg) {
    return svg.all("circle").stream().mapToDouble(dot -> Svg.number(dot, "cy")).toArray();
  }

  @Test
  void valuesThatSpanDecadesLieEvenlyOnALogarithmicAxis() throws Exception {
    Svg svg = plot(0, 1e-9, 1e-6, 1e-3);

    double[] y = heights(svg);
    assertThat(y[0] - y[1]).isPositive().isCloseTo(y[1] - y[2], within(0.2));
    assertThat(svg.texts()).contains("1e-9", "1e-3");
  }

  @Test
  void otherValuesLieInProportion() throws Exception {
    double[] y = heights(plot(0, 1, 2, 5));

    assertThat(y[1] - y[2]).isPositive().isCloseTo(3 * (y[0] - y[1]), within(0.4));
  }

  @Test
  void anAvailabilityHasTicksThatDiffer() throws Exception {
    assertThat(plot(0, 0.999991, 0.999999).texts())
        .containsSequence("0.99999", "0.999992", "0.999994", "0.999996", "0.999998", "1");
  }

  @Test
  void anErrorIsABand() throws Exception {
    assertThat(plot(0.5, 1, 2).ofClass("band")).hasSize(1);
    assertThat(plot(0, 1, 2).ofClass("band")).isEmpty();
  }

  @Test
  void aPointWithNoPlaceBreaksTheLineAndIsCounted() throws Exception {
    Svg svg = plot(0, 1, 2, Double.POSITIVE_INFINITY, 3, 4);

    assertThat(svg.ofClass("line")).hasSize(2);
    assertThat(svg.texts()).anyMatch(text -> text.startsWith("not shown: 1 point"));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "3, 3",
    "-3, -3",
    "4.9e-324, 1",
    "-1.7e308, 1.7e308",
    "1.7e308, 1.79e308",
    "1, 1.0000000000000002",
    "1e-310, 2e-310"
  })
  void extremeValuesStayInsideTheFrame(double first, double second) throws Exception {
    assertThat(heights(plot(0, first, second)))
        .hasSize(2)
        .satisfies(y -> assertThat(DoubleStream.of(y)).allMatch(each -> each >= 0 && each <= 210));
  }

  @Test
  void aSweepHasALineForEachValueOfItsSecondParameter() throws Exception {
    Model model =
        SPN.parse(
            "param a = 1, b = 1 place U = 1, D transition f: U -> D @ exp(a) transition r: D -> U @"
                + " exp(b) measure A = steady(#U)");
    Map<String, List<Double>> grid =
        new TreeMap<>(Map.of("a", List.of(1.0, 2.0, 3.0), "b", List.of(4.0, 5.0)));

    SPN.plotSweep(SPN.sweep(model, grid, Options.defaults()), folder.resolve("p.svg"));

    Svg svg = Svg.of(folder.resolve("p.svg"));
    assertThat(svg.ofClass("line")).hasSize(2);
    assertThat(svg.texts()).contains("A", "a", "b = 4", "b = 5");
  }

  @Test
  void roundingNoiseIsNotMagnified() throws Exception {
    Svg svg = plot(1e-13, 0.5, 0.5 + 1e-13);

    assertThat(svg.ofClass("band")).isEmpty();
    assertThat(svg.texts()).contains("0.5", "0.1");
  }

  @Test
  void theChartsOfOneMeasureShareTheirAxes() throws Exception {
    List<Chart.Line> lines =
        IntStream.range(0, 10)
            .mapToObj(
                i ->
                    new Chart.Line(
                        "", List.of(1.0), List.of(Estimate.exact(i < 5 ? 1 : Math.pow(10, -i)))))
            .toList();
    SPN.plotCharts(List.of(new Chart("y", "x", lines)), folder.resolve("p.svg"));

    assertThat(Svg.of(folder.resolve("p.svg")).texts()).filteredOn("1e-8"::equals).hasSize(2);
  }

  @Test
  void aDiagramCanBeDrawnAsBlocks() throws Exception {
    SPN.write(
        SPN.parse("unit A, B, C { fail exp(1) }\nsystem S = weighted(4, 3*A, 2*B, C)"),
        folder.resolve("p.svg"),
        null,
        Options.builder().pluginOption("draw", "blocks").build());

    assertThat(Svg.of(folder.resolve("p.svg")).texts()).contains("4/6", "1/2", "1/3", "1/6");
  }
}
