package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Importer;
import dev.spn.api.source.Source;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** Holds an importer to a sample file, as it is, as other editors save it, and damaged. */
public abstract class ImporterContract {
  private static final int DAMAGED_COPIES = 200;

  private final Importer importer;
  private final Path sample;
  private final @Nullable String formula;
  private final double truth;

  /**
   * The suite for an importer.
   *
   * @param importer the importer
   * @param sample a small text file; files beside it with the same stem go with it
   * @param formula a measure of its net, such as {@code steady(#Up)}
   * @param truth that measure's value, in closed form
   */
  protected ImporterContract(
      Importer importer, Path sample, @Nullable String formula, double truth) {
    this.importer = importer;
    this.sample = sample.toAbsolutePath();
    this.formula = formula;
    this.truth = truth;
  }

  /** The suite for a format that holds no net, such as a fault tree's. It checks no value. */
  protected ImporterContract(Importer importer, Path sample) {
    this(importer, sample, null, Double.NaN);
  }

  /** The checks, which JUnit runs. */
  @TestFactory
  public final Stream<DynamicTest> contract() {
    Suite suite = new Suite(Importer.class, importer);
    suite.add(
        "it recognises its format, and no other",
        () -> {
          assertTrue(
              importer.recognises(Source.of(sample).head()), "it does not recognise " + sample);
          for (String other : List.of("", "Dear reader, this is no net.", "<html><body/></html>")) {
            assertFalse(importer.recognises(other), "it claims the text \"" + other + "\"");
          }
          importer
              .extensions()
              .forEach(
                  extension ->
                      assertTrue(
                          extension.matches("[^.A-Z]+"),
                          "an extension has no dot and no capital, unlike " + extension));
        });
    suite.add("the sample has its value", () -> checkValue(suite, sample));
    suite.add(
        "so it has with a byte-order mark and CRLF",
        () ->
            withCopy(
                copy -> {
                  Files.writeString(copy, "\uFEFF" + text().replaceAll("\\R", "\r\n"));
                  checkValue(suite, copy);
                }));
    suite.add(
        "a damaged file is read, or refused with a ModelException",
        () -> withCopy(copy -> damage(suite, copy)));
    return suite.tests();
  }

  private String text() {
    return Source.of(sample).text();
  }

  private void checkValue(Suite suite, Path file) throws Throwable {
    Suite.about(
        sample.toString(),
        () -> {
          Model model = suite.spn.read(file);
          if (formula != null) {
            ClosedFormCase.assertHolds(suite.solve(model, formula), truth);
          }
        });
  }

  private void damage(Suite suite, Path copy) throws IOException {
    String text = text();
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < DAMAGED_COPIES; i++) {
      int from = random.nextInt(text.length());
      int to = i % 3 == 0 ? text.length() : Math.min(text.length(), from + random.nextInt(4));
      String damaged = text.substring(0, from) + (i % 3 == 1 ? "x" : "") + text.substring(to);
      Files.write(copy, damaged.getBytes(StandardCharsets.UTF_8));
      assertDoesNotThrow(
          () -> Suite.unlessRefused(() -> suite.spn.read(copy).net(), reason -> {}), damaged);
    }
  }

  private void withCopy(ThrowingConsumer<Path> check) throws Throwable {
    String stem = Source.of(sample).stem();
    Suite.inFolder(
        folder -> {
          try (Stream<Path> beside = Files.list(sample.resolveSibling(""))) {
            for (Path file : beside.filter(Files::isRegularFile).toList()) {
              if (Source.of(file).stem().equals(stem)) {
                Files.copy(file, folder.resolve(String.valueOf(file.getFileName())));
              }
            }
          }
          check.accept(folder.resolve(String.valueOf(sample.getFileName())));
        });
  }
}
