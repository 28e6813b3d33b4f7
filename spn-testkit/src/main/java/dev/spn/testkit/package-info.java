/**
 * JUnit 5 suites that say whether a plugin keeps the contract of its interface. Extend the one for
 * your kind of plugin, and hand the plugin to its constructor. Later releases may add checks.
 */
@NullMarked
package dev.spn.testkit;

import org.jspecify.annotations.NullMarked;
