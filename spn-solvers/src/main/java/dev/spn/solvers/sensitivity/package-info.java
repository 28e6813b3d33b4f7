/**
 * Derivatives of measures by parameters. The chain is differentiated exactly; long-run measures
 * follow by adjoint solutions, and transient ones by differences along that tangent.
 */
@NullMarked
package dev.spn.solvers.sensitivity;

import org.jspecify.annotations.NullMarked;
