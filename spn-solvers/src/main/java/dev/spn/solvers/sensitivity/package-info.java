/**
 * Parametric sensitivity analysis. The rates of the chain are differentiated exactly; steady-state
 * measures follow by the adjoint method, and transient ones by differences along that derivative. A
 * solver that takes only whole measures serves by such differences too.
 */
@NullMarked
package dev.spn.solvers.sensitivity;

import org.jspecify.annotations.NullMarked;
