/**
 * What a run gives back, and how it says that it could not. Results are immutable values that know
 * nothing of tables or JSON.
 */
@NullMarked
package dev.spn.api.result;

import org.jspecify.annotations.NullMarked;
