package dev.spn.api.source;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a text's encoding from its byte-order mark, or else from the bytes themselves. */
final class TextDecoding {
  private static final Pattern DECLARED =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");

  private TextDecoding() {}

  static String decode(byte[] bytes) {
    String text = new String(bytes, encoding(bytes));
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  private static Charset encoding(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    // Without a mark, UTF-16 shows in the zero byte of a first character that is ASCII.
    if (startsWith(bytes, 0xFE, 0xFF) || startsWith(bytes, 0)) {
      return StandardCharsets.UTF_16BE;
    }
    if (startsWith(bytes, 0xFF, 0xFE) || (bytes.length > 1 && bytes[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return startsWith(bytes, 0xEF, 0xBB, 0xBF) || isUtf8(bytes)
        ? StandardCharsets.UTF_8
        : declared(bytes).orElseGet(() -> Charset.forName("windows-1252"));
  }

  /**
   * The encoding that an XML declaration names. Editors often change the encoding and leave the
   * declaration, so it is used only for bytes that are not Unicode. Latin-1 is ignored, since such
   * files are mostly in its superset Windows-1252.
   */
  private static Optional<Charset> declared(byte[] bytes) {
    Matcher declaration =
        DECLARED.matcher(
            new String(bytes, 0, Math.min(bytes.length, 200), StandardCharsets.ISO_8859_1));
    return declaration.lookingAt() && Charset.isSupported(declaration.group(1))
        ? Optional.of(Charset.forName(declaration.group(1)))
            .filter(charset -> !charset.name().matches("(x-)?UTF.*|US-ASCII|ISO-8859-1"))
        : Optional.empty();
  }

  private static boolean isUtf8(byte[] bytes) {
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || (bytes[i] & 0xFF) != prefix[i]) {
        return false;
      }
    }
    return true;
  }
}
