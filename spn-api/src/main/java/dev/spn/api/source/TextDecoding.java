package dev.spn.api.source;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Tells a text's encoding from its byte-order mark, or else from the bytes themselves. */
final class TextDecoding {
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
        : Charset.forName("windows-1252");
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
