package dev.spn.core.language;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Component;
import dev.spn.api.service.Context;
import dev.spn.api.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The components that every model can use. They are written in the language, in library.spn. */
public final class StandardLibrary {
  private StandardLibrary() {}

  /**
   * The component of this name.
   *
   * @throws dev.spn.api.source.ModelException if there is none of this name
   */
  public static Component component(String name, Context context) {
    return read(context).require(Formula.name(name));
  }

  static ComponentTable read(Context context) {
    try (InputStream in =
        Objects.requireNonNull(StandardLibrary.class.getResourceAsStream("library.spn"))) {
      Source source =
          Source.of("library.spn", new String(in.readAllBytes(), StandardCharsets.UTF_8));
      SpnReader reader = new SpnReader(source, context);
      new DeclarationParser(reader, source).parse();
      return reader.components;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
