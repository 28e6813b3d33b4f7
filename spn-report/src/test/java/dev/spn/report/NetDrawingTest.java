package dev.spn.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetDrawingTest {
  private static final Spn SPN = Spn.load();
  private static final String RING =
      "place A = 1, B, C transition t: A -> B @ exp(1) transition u: B -> C @ exp(1)";

  @TempDir Path folder;

  private Svg draw(Model model) throws Exception {
    SPN.write(model, folder.resolve("net.svg"));
    return Svg.of(folder.resolve("net.svg"));
  }

  @Test
  void theNotationIsTheUsualOne() throws Exception {
    Svg svg =
        draw(
            SPN.parse(
                "place A = 7, B transition t: 3*A -> B @ exp(2) unless 5*B transition i: B -> A @"
                    + " immediate"));

    assertThat(svg.ofClass("place")).hasSize(2);
    assertThat(svg.ofClass("inhibitor")).hasSize(1);
    assertThat(svg.ofClass("timed"))
        .singleElement()
        .satisfies(box -> assertThat(box.getAttribute("fill")).isEqualTo("#ffffff"));
    assertThat(svg.ofClass("immediate"))
        .singleElement()
        .satisfies(
            bar ->
                assertThat(Math.min(Svg.number(bar, "width"), Svg.number(bar, "height")))
                    .isLessThan(5));
    assertThat(svg.texts()).containsExactlyInAnyOrder("A", "B", "t", "i", "exp(2)", "7", "3", "5");
  }

  private static Layout layout(double c) {
    return new Layout(
        Map.of(
            "A", new Layout.Point(0, 0), "B", new Layout.Point(2, 0), "C", new Layout.Point(c, c)),
        Map.of("t", new Layout.Point(1, 0), "u", new Layout.Point(2, 1)),
        Map.of());
  }

  @Test
  void aFilesPositionsAreKeptUpToScale() throws Exception {
    var places = draw(SPN.parse(RING).withAttachment(Layout.class, layout(2))).ofClass("place");

    double side = Svg.number(places.get(1), "cx") - Svg.number(places.get(0), "cx");
    assertThat(side).isGreaterThan(100);
    assertThat(Svg.number(places.get(1), "cy")).isEqualTo(Svg.number(places.get(0), "cy"));
    assertThat(Svg.number(places.get(2), "cy") - Svg.number(places.get(1), "cy")).isEqualTo(side);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e300, Double.NaN})
  void uselessPositionsGiveWayToTheLayout(double position) throws Exception {
    Svg plain = draw(SPN.parse(RING));

    assertThat(
            draw(SPN.parse(RING).withAttachment(Layout.class, layout(position)))
                .document()
                .isEqualNode(plain.document()))
        .isTrue();
  }

  @Test
  void anyNameGivesWellFormedXml() throws Exception {
    assertThat(draw(SPN.parse("place \"</script>&\\u0000\\uD800\\uFFFF\"")).texts())
        .containsExactly("</script>&\uFFFD\uFFFD\uFFFD");
  }

  @Test
  void aLargeNetIsSummarizedUnlessItIsAskedFor() throws Exception {
    Model model =
        SPN.parse(
            IntStream.range(0, 80)
                .mapToObj(
                    i ->
                        "place P%d transition t%d: P%d -> P%d @ exp(1)"
                            .formatted(i, i, i, (i + 1) % 80))
                .collect(Collectors.joining("\n")));
    Path file = folder.resolve("net.svg");

    assertThat(SPN.write(model, file))
        .singleElement()
        .asString()
        .contains("too large", "max-nodes=160");
    assertThat(Svg.of(file).texts()).contains("80 places", "160 arcs");
    assertThat(
            SPN.write(
                model, file, null, Options.builder().pluginOption("max-nodes", "160").build()))
        .isEmpty();
    assertThat(Svg.of(file).ofClass("place")).hasSize(80);
  }
}
