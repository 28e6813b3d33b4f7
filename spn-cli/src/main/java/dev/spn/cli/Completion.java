package dev.spn.cli;

import picocli.AutoComplete;

/** Prints the script that completes commands and options in bash and zsh, for the archive. */
public final class Completion {
  private Completion() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) {
    System.out.print(AutoComplete.bash("spn", Main.grammar()));
  }
}
