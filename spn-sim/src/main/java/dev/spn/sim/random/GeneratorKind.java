package dev.spn.sim.random;

import dev.spn.api.service.Options;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.Locale;

/** The random number generators that a user can choose. */
public enum GeneratorKind {
  XOSHIRO256,
  MT19937,
  LCG16807;

  /** The key of the option that names one. */
  public static final String OPTION = "generator";

  /** The generator that the options name, or else the default. */
  public static GeneratorKind of(Options options) {
    String name = options.pluginOptions().getOrDefault(OPTION, XOSHIRO256.toString());
    for (GeneratorKind kind : values()) {
      if (kind.toString().equals(name)) {
        return kind;
      }
    }
    throw new ModelException(
        Location.NONE, "no generator is named " + Names.quote(name), "choose " + choices());
  }

  /** Their names, for a message. */
  public static String choices() {
    return XOSHIRO256 + " (the default), " + MT19937 + " or " + LCG16807;
  }

  /** A new stream. It must be restarted with a seed before use. */
  public RandomStream newStream() {
    return switch (this) {
      case XOSHIRO256 -> new Xoshiro256PlusPlus();
      case MT19937 -> new MersenneTwisterStream();
      case LCG16807 -> new ParkMiller();
    };
  }

  /** How many draws there are before the numbers repeat; infinite if that is out of reach. */
  public double period() {
    return this == LCG16807 ? (ParkMiller.MODULUS - 1) / 2.0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
