package dev.spn.bench.table;

import com.sun.management.ThreadMXBean;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.bench.timing.RatioPrinter;
import dev.spn.core.Spn;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;

/**
 * How the time and the memory of reading grow with the file, for a ring of transitions in each
 * format.
 */
public final class FileReadingTable {
  private static final int SMALL = 10_000;
  private static final int LARGE = 100_000;

  /**
   * In a template, {@code %1$d} is a place with its transition, and {@code %2$d} the next place.
   */
  private record Template(String name, String opening, List<String> parts, String closing) {
    Source of(int size) {
      StringBuilder text = new StringBuilder(String.format(Locale.ROOT, opening, size));
      for (String part : parts) {
        for (int i = 1; i <= (part.contains("%") ? size : 1); i++) {
          text.append(String.format(Locale.ROOT, part, i, i % size + 1)).append('\n');
        }
      }
      return Source.of(name, text.append(closing).toString());
    }
  }

  private static final List<Template> FORMATS =
      List.of(
          new Template(
              ".spn", "", List.of("place P%1$d = 1 transition t%1$d: P%1$d -> P%2$d @ exp(2)"), ""),
          new Template(
              "PNML",
              "<pnml><net id='n'>",
              List.of(
                  "<place"
                      + " id='P%1$d'><initialMarking><text>1</text></initialMarking></place><transition"
                      + " id='t%1$d'/>",
                  "<arc id='a%1$d' source='P%1$d' target='t%1$d'/><arc id='b%1$d' source='t%1$d'"
                      + " target='P%2$d'/>"),
              "</net></pnml>"),
          new Template(
              "PIPE",
              "<pnml><net id='n'>",
              List.of(
                  "<place"
                      + " id='P%1$d'><initialMarking><value>Default,1</value></initialMarking></place>",
                  "<transition"
                      + " id='t%1$d'><rate><value>2</value></rate><timed><value>true</value></timed></transition>",
                  "<arc id='a%1$d' source='P%1$d' target='t%1$d'/><arc id='b%1$d' source='t%1$d'"
                      + " target='P%2$d'/>"),
              "</net></pnml>"),
          new Template(
              ".PNPRO",
              "<project><gspn name='n'><nodes>",
              List.of(
                  "<place name='P%1$d' marking='1'/><transition name='t%1$d' type='EXP'"
                      + " delay='2'/>",
                  "</nodes><edges>",
                  "<arc kind='INPUT' tail='P%1$d' head='t%1$d'/><arc kind='OUTPUT' tail='t%1$d'"
                      + " head='P%2$d'/>"),
              "</edges></gspn></project>"),
          new Template(
              ".net",
              "|0|%n|%nf 0 %1$d 0 %1$d 0 0 0%n",
              List.of(
                  "P%1$d 1 0 0 0 0 0",
                  "t%1$d 2 1 0 1 0 0 0 0 0 0 0 0%n1 %1$d 0 0%n1%n1 %2$d 0 0%n0"),
              ""),
          new Template(
              "TimeNET",
              "<net netclass='eDSPN'>",
              List.of(
                  "<place id='P%1$d' initialMarking='1'/><exponentialTransition id='t%1$d'"
                      + " delay='0.5'/>",
                  "<arc fromNode='P%1$d' toNode='t%1$d'/><arc fromNode='t%1$d' toNode='P%2$d'/>"),
              "</net>"),
          new Template(
              "ORIS",
              "<tpn-editor><tpn-entities>",
              List.of(
                  "<place uuid='P%1$d'><properties><property id='default.marking'"
                      + " marking='1'/></properties></place>",
                  "<transition uuid='t%1$d'><properties><property id='transition.stochastic'"
                      + " lambda='2'"
                      + " property-data-type='3.type.exponential'/></properties></transition>",
                  "<arc from='P%1$d' to='t%1$d'/><arc from='t%1$d' to='P%2$d'/>"),
              "</tpn-entities></tpn-editor>"));

  private final Spn spn = Spn.load();
  private final ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

  /** Takes the measurements, and prints each row as it is done. */
  public void print(PrintWriter out) throws IOException, InterruptedException {
    RatioPrinter ratios = new RatioPrinter(out);
    for (Template format : FORMATS) {
      Source small = format.of(SMALL);
      Source large = format.of(LARGE);
      milliseconds(large);
      String title = format.name + ", 100,000 transitions / 10,000, ";
      ratios.row(title + "ms", 5, () -> milliseconds(large), () -> milliseconds(small));
      ratios.row(title + "MiB allocated", 1, () -> mebibytes(large), () -> mebibytes(small));
    }
  }

  /** From the bytes to the compiled net. */
  private double milliseconds(Source source) {
    long start = System.nanoTime();
    spn.study(spn.read(source, Options.defaults()), Options.defaults()).net();
    return (System.nanoTime() - start) / 1e6;
  }

  private double mebibytes(Source source) {
    long before = threads.getCurrentThreadAllocatedBytes();
    milliseconds(source);
    return (threads.getCurrentThreadAllocatedBytes() - before) / 1048576.0;
  }
}
