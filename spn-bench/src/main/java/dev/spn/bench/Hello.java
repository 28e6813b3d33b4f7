package dev.spn.bench;

/** The Java program that prints one line, against which start-up is measured. */
public final class Hello {
  private Hello() {}

  /** Prints it. */
  public static void main(String[] arguments) {
    System.out.println("hello");
  }
}
