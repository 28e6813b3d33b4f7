package dev.spn.tools.writing;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Gives each part of a net a name of ASCII letters, digits and {@code _}, all in one name space.
 */
public final class Identifiers {
  private final Set<String> taken;
  private final Map<String, Integer> suffixes = new HashMap<>();
  private final Map<String, String> given = new HashMap<>();
  private final List<String> changes = new ArrayList<>();

  /** Names the places, transitions, parameters and lets, with none of these reserved words. */
  public Identifiers(Net net, String reserved) {
    taken = new HashSet<>(List.of(reserved.split(" ")));
    net.places().forEach(place -> give("#", place.name()));
    net.parameters().forEach(parameter -> give("=", parameter.name()));
    net.transitions().forEach(transition -> give("@", transition.name()));
    net.lets().forEach(let -> given.put("=" + let.name(), fresh(let.name())));
  }

  private void give(String kind, String name) {
    String identifier = fresh(name);
    given.put(kind + name, identifier);
    if (!identifier.equals(name)) {
      changes.add(Names.spell(name) + " is " + identifier);
    }
  }

  /** The identifier that is most like a name, taken or not. */
  public static String plain(String name) {
    if (name.matches("[A-Za-z]\\w*")) {
      return name;
    }
    String plain =
        Normalizer.normalize(name, Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .replaceAll("[^A-Za-z0-9]+", "_")
            .replaceAll("^_|_$", "");
    return plain.isEmpty() || Character.isDigit(plain.charAt(0)) ? "n" + plain : plain;
  }

  /** Reserves a new identifier, as close to this name as possible. */
  public String fresh(String name) {
    String stem = plain(name);
    String identifier = stem;
    while (!taken.add(identifier)) {
      identifier = stem + "_" + suffixes.merge(stem, 1, Integer::sum);
    }
    return identifier;
  }

  /** The identifier of a place. */
  public String place(String name) {
    return Objects.requireNonNull(given.get("#" + name));
  }

  /** The identifier of a transition. */
  public String transition(Transition transition) {
    return Objects.requireNonNull(given.get("@" + transition.name()));
  }

  /** The identifier of a parameter or a let. */
  public String value(String name) {
    return Objects.requireNonNull(given.get("=" + name));
  }

  /** Warns of the names that had to change. */
  public void warn(String tool, Context context) {
    if (!changes.isEmpty()) {
      context.warn(tool + " does not allow some of the names, so " + Names.some(changes));
    }
  }
}
