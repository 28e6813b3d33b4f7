package dev.spn.core;

import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Recognises the files of tools that no importer reads, so that the error can name the tool. It
 * goes by the content, since these share the extensions .spn, .xpn, .net and .xml with formats that
 * are read.
 */
final class UnsupportedFormats {
  private record Format(String tool, String advice, Pattern signature) {
    Format(String tool, String advice, String signature) {
      this(tool, advice, Pattern.compile(signature));
    }
  }

  private static final String XML = "(?s)\\A\\s*+(?=<).*?";

  /** The text of Snoopy's ANDL and CANDL starts like {@code spn [name]}, after any comments. */
  private static final String ANDL =
      "(?s)\\A(?:\\s++|//[^\\n]*+|/\\*.*?\\*/){0,200}+[a-z]*pn\\s*+\\[[^\\]]*+\\]\\s*+\\{";

  /**
   * A declaration of .net, a node of .ndr, or a command of .tpn, in a text that is none of ours.
   */
  private static final String TINA =
      "(?m)\\A(?!(?s:.*)^\\h*+(?:place|transition|unit|<|\\|0\\|))(?s:.*?)^\\h*+"
          + "(?:(?:tr|pl)\\h++[\\w{]|[pt](?:\\h++[\\d.]++){2}\\h|(?:load|source)\\h++\\S+\\.(?:ndr|net|tpn))";

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              "CPN Tools",
              "its inscriptions are programs in ML; write the net as a coloured net, in a .cspn"
                  + " file",
              XML + "<workspaceElements\\b"),
          new Format(
              "TAPAAL",
              "export the net from TAPAAL as PNML, which keeps its structure and leaves out its"
                  + " timing",
              XML + "<(?:place|shared-place)\\s[^>]*?\\binvariant\\s*+="),
          new Format(
              "Snoopy",
              "export the net from Snoopy as PNML, which keeps its structure and leaves out its"
                  + " rates",
              XML + "<Snoopy\\b|" + ANDL),
          new Format(
              "TINA",
              "convert the net to PNML with TINA's ndrio, which keeps its structure",
              TINA));

  private UnsupportedFormats() {}

  /** The error that names the tool, if the file is from one of these. */
  static Optional<ModelException> refusal(Source source) {
    String head = source.head();
    return FORMATS.stream()
        .filter(format -> format.signature().matcher(head).lookingAt())
        .findFirst()
        .map(
            format ->
                new ModelException(
                    Location.of(source),
                    "this is a file of " + format.tool() + ", whose format is not read",
                    format.advice()));
  }
}
