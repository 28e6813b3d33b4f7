/**
 * Formulas as the user wrote them: names are still text, and each part knows its place in the file.
 * A model gives the names their meaning when it yields a net.
 */
@NullMarked
package dev.spn.api.formula;

import org.jspecify.annotations.NullMarked;
