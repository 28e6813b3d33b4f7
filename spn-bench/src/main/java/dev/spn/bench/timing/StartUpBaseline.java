package dev.spn.bench.timing;

/** The Java program that prints one line, against which start-up is measured. */
public final class StartUpBaseline {
  private StartUpBaseline() {}

  /** Prints it. */
  public static void main(String[] arguments) {
    System.out.println("hello");
  }
}
