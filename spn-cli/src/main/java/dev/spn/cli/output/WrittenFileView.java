package dev.spn.cli.output;

import java.util.List;
import java.util.Map;

/** The outcome of a command that writes a file. */
public record WrittenFileView(String file, @Override List<String> warnings) implements View {
  @Override
  public Map<String, Object> json() {
    return Map.of("written", file);
  }

  @Override
  public List<List<Object>> csv() {
    return List.of(List.of("written"), List.of(file));
  }

  @Override
  public String table() {
    return "wrote " + Table.printable(file) + "\n";
  }
}
