package dev.spn.cpn.psa;

import dev.spn.api.source.Names;
import dev.spn.cpn.faulttree.FaultTree;
import dev.spn.cpn.faulttree.Gate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes a coherent fault tree as Open-PSA XML. A name that the format does not allow is changed,
 * and the original is kept as a label.
 */
final class OpenPsaWriter {
  private final FaultTree tree;
  private final StringBuilder text = new StringBuilder();
  private final Map<Gate, String> names = new HashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final List<Gate> met = new ArrayList<>();

  OpenPsaWriter(FaultTree tree) {
    this.tree = tree;
  }

  String write(String title) {
    text.append(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opsa-mef>\n  <define-fault-tree name=\"")
        .append(identifier(title))
        .append("\">\n");
    name(tree.top());
    for (int i = 0; i < met.size(); i++) {
      if (met.get(i).kind != Gate.Kind.EVENT) {
        gate(met.get(i));
      }
    }
    text.append("  </define-fault-tree>\n  <model-data>\n");
    met.stream()
        .filter(gate -> gate.kind == Gate.Kind.EVENT)
        .sorted(Comparator.comparingInt(gate -> gate.number))
        .forEach(this::event);
    return text.append("  </model-data>\n</opsa-mef>\n").toString();
  }

  private void gate(Gate gate) {
    open("define-gate", gate);
    int size = gate.inputs.size();
    String connective =
        size == 1 ? "" : gate.number == 1 ? "or" : gate.number == size ? "and" : "atleast";
    if (size > 1) {
      text.append("      <")
          .append(connective)
          .append(connective.equals("atleast") ? " min=\"" + gate.number + "\"" : "")
          .append(">\n");
    }
    Set<Gate> listed = new HashSet<>();
    for (Gate input : gate.inputs) {
      // The format allows an argument once, so a repeated one goes through a gate of its own.
      Gate distinct = listed.add(input) ? input : Gate.atLeast(1, List.of(input));
      text.append(size > 1 ? "        <" : "      <")
          .append(distinct.kind == Gate.Kind.EVENT ? "basic-event" : "gate")
          .append(" name=\"")
          .append(name(distinct))
          .append("\"/>\n");
    }
    text.append(size > 1 ? "      </" + connective + ">\n" : "").append("    </define-gate>\n");
  }

  private void event(Gate event) {
    open("define-basic-event", event);
    tree.probabilities()
        .ifPresent(
            all ->
                text.append("      <float value=\"")
                    .append(Names.number(all.get(event.number)))
                    .append("\"/>\n"));
    text.append("    </define-basic-event>\n");
  }

  private void open(String element, Gate gate) {
    text.append("    <").append(element).append(" name=\"").append(name(gate)).append("\">\n");
    if (!gate.name.isEmpty() && !gate.name.equals(name(gate))) {
      String label =
          gate.name
              .replace("&", "&amp;")
              .replace("<", "&lt;")
              .replace(">", "&gt;")
              .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
      text.append("      <label>").append(label).append("</label>\n");
    }
  }

  private String name(Gate gate) {
    String name = names.get(gate);
    if (name == null) {
      String wanted = gate.name.isEmpty() ? "G" + met.size() : identifier(gate.name);
      name = wanted;
      for (int copy = 2; !taken.add(name); copy++) {
        name = wanted + "_" + copy;
      }
      names.put(gate, name);
      met.add(gate);
    }
    return name;
  }

  private static String identifier(String name) {
    String plain =
        name.replaceAll(
            "[^A-Za-z0-9_\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0386-\\u1FFF\\u3041-\\uD7A3]",
            "_");
    return plain.isEmpty() || Character.isDigit(plain.charAt(0)) ? "_" + plain : plain;
  }
}
