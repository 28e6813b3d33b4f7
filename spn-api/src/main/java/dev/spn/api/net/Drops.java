package dev.spn.api.net;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Which clock of a transition with several servers ends when its enabling degree falls. */
public enum Drops {
  /** The clock that started last, as when the last token to come is the first to be taken. */
  NEWEST,
  /** The clock that started first, as when tokens are taken in order of arrival. */
  OLDEST,
  /** Any clock, each as likely. */
  RANDOM;

  /** The constant for a word of the language, such as {@code oldest}; empty for any other word. */
  public static Optional<Drops> named(String word) {
    return Stream.of(values()).filter(each -> each.toString().equals(word)).findFirst();
  }

  /** As the language writes it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
