package dev.spn.cli.output;

/** The forms that every command can print. */
public enum Format {
  TABLE,
  JSON,
  CSV
}
