/**
 * The firing policies of the language. They are plugins like any other, and say only what an
 * interrupted delay remembers.
 */
@NullMarked
package dev.spn.core.policy;

import org.jspecify.annotations.NullMarked;
