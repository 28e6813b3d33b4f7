/**
 * The JMH benchmarks, which time work in a warm JVM, and the runner that starts each in a JVM of
 * its own.
 */
@NullMarked
package dev.spn.bench.jmh;

import org.jspecify.annotations.NullMarked;
