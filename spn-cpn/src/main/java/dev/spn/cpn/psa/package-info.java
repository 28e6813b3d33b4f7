/**
 * Static fault trees in the Open-PSA Model Exchange Format, in and out. A construct that is not
 * read is refused by name, since leaving it out could change the results.
 */
@NullMarked
package dev.spn.cpn.psa;

import org.jspecify.annotations.NullMarked;
