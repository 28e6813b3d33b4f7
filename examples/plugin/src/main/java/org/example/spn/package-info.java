/** A solver, a distribution, a firing policy and an importer, which need spn-api alone. */
@NullMarked
package org.example.spn;

import org.jspecify.annotations.NullMarked;
