package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spn.api.net.Model;
import dev.spn.api.net.Place;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Holds an exporter to small nets with answers in closed form. It may refuse any of them. Where an
 * importer reads what it wrote, the answer must be the same, unless it warns and renames a place.
 */
public abstract class ExporterContract {
  private final Exporter exporter;
  private final List<Path> samples;

  /** The suite for an exporter, with models of its own if it takes no plain net. */
  protected ExporterContract(Exporter exporter, Path... samples) {
    this.exporter = exporter;
    this.samples = List.of(samples);
  }

  /** The checks, which JUnit runs. */
  @TestFactory
  public final Stream<DynamicTest> contract() {
    Suite suite = new Suite(Exporter.class, exporter);
    for (ClosedFormCase question : ClosedFormCase.ALL) {
      suite.add(question, () -> Suite.inFolder(folder -> check(suite, question, folder)));
    }
    suite.add(
        "it takes its samples, or else a plain net",
        () ->
            Suite.inFolder(
                folder -> {
                  List<Model> models =
                      samples.isEmpty()
                          ? List.of(ClosedFormCase.ALL.get(0).model(suite.spn))
                          : samples.stream().map(suite.spn::read).toList();
                  for (Model model : models) {
                    Suite.about(model.name(), () -> write(suite, model, folder, Assertions::fail));
                  }
                }));
    return suite.tests();
  }

  private void check(Suite suite, ClosedFormCase question, Path folder) throws IOException {
    Path file = write(suite, question.model(suite.spn), folder, Suite::skip);
    String head = Source.of(file).head();
    if (suite
        .spn
        .plugins()
        .find(Importer.class, exporter.name())
        .filter(importer -> importer.recognises(head))
        .isPresent()) {
      Model model = question.model(suite.spn);
      Model back = suite.spn.read(file);
      List<String> warnings = suite.spn.write(model, file, exporter.name(), Options.defaults());
      if (!warnings.isEmpty() && renamesPlaces(model, back)) {
        Suite.skip("the format does not take the names that the question uses: " + warnings);
      }
      ClosedFormCase.assertHolds(suite.solve(back, question.formula()), question.truth());
    }
  }

  private static boolean renamesPlaces(Model model, Model back) {
    List<String> names = model.net().places().stream().map(Place::name).toList();
    List<String> namesBack = back.net().places().stream().map(Place::name).toList();
    return names.size() == namesBack.size() && !namesBack.containsAll(names);
  }

  /**
   * Writes a model twice, since the same model must give the same bytes.
   *
   * @param refusal ends the check, with the reason
   */
  private Path write(Suite suite, Model model, Path folder, Consumer<String> refusal)
      throws IOException {
    Path file = folder.resolve("model");
    Supplier<List<String>> writing =
        () -> suite.spn.write(model, file, exporter.name(), Options.defaults());
    assertTrue(Suite.unlessRefused(writing, refusal).isPresent());
    byte[] first = Files.readAllBytes(file);
    assertTrue(Suite.unlessRefused(writing, Assertions::fail).isPresent());
    assertTrue(first.length > 0, "the file is empty; flush what wraps the stream");
    assertArrayEquals(first, Files.readAllBytes(file), "the second file differs from the first");
    return file;
  }
}
