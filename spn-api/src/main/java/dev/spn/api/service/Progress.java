package dev.spn.api.service;

import java.util.function.Supplier;

/** Hears how long work is getting on. It is called often, from the thread that started the run. */
@Service("dev.spn:spn-core")
@FunctionalInterface
public interface Progress {
  /** Work is going on. The text is made only if it is asked for, which must be during this call. */
  void report(Supplier<String> status);
}
