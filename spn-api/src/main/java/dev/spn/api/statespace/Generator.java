package dev.spn.api.statespace;

/**
 * The generator Q of a Markov chain, stored by columns: for each state, the rates into it. The
 * diagonal is apart, as the exit rates. A column may list a source twice; its rates then add up.
 */
public interface Generator {
  /** The number of states. */
  int size();

  /** The number of stored rates. */
  long entries();

  /** The total rate from a state to all others, which is -Q[state][state]. */
  double exitRate(int state);

  /**
   * The block of columns that holds this state's column. A generator may have more than 2^31
   * entries, so it may have several blocks.
   */
  Columns columns(int state);

  /** Q[from][to]. It takes time in the length of the column. */
  default double rate(int from, int to) {
    if (from == to) {
      return -exitRate(to);
    }
    Columns columns = columns(to);
    double rate = 0;
    for (int entry = columns.begin(to); entry < columns.end(to); entry++) {
      rate += columns.source(entry) == from ? columns.rate(entry) : 0;
    }
    return rate;
  }

  /** Visits every stored rate, column by column. */
  default void forEachRate(RateVisitor visitor) {
    for (int to = 0; to < size(); to++) {
      Columns columns = columns(to);
      for (int entry = columns.begin(to); entry < columns.end(to); entry++) {
        visitor.visit(columns.source(entry), to, columns.rate(entry));
      }
    }
  }

  /** The columns of consecutive states. These calls inline to array reads, so kernels use them. */
  interface Columns {
    /** One past the last state whose column is here. */
    int endState();

    /** The first entry of a state's column. */
    int begin(int state);

    /** One past the last entry of a state's column. */
    int end(int state);

    /** The state that an entry's rate comes from. */
    int source(int entry);

    /** An entry's rate, which is positive. */
    double rate(int entry);
  }

  /** Receives the rates of a generator. */
  @FunctionalInterface
  interface RateVisitor {
    /** One rate between two different states. */
    void visit(int from, int to, double rate);
  }
}
