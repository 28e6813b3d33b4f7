package dev.spn.api.service;

import java.util.function.Supplier;

/**
 * Receives progress reports from long work. It is called often, from the thread that started the
 * run.
 */
@Service("dev.spn:spn-core")
@FunctionalInterface
public interface Progress {
  /**
   * Reports that work is going on.
   *
   * @param status makes a line of text for the user; a listener may call it only during this call
   */
  void report(Supplier<String> status);
}
