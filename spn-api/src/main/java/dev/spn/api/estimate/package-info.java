/** Numbers that carry their accuracy. No result leaves a solver as a bare {@code double}. */
@NullMarked
package dev.spn.api.estimate;

import org.jspecify.annotations.NullMarked;
