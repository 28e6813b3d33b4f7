/**
 * Place/transition nets of ISO/IEC 15909-2, read and written as streams. What the standard cannot
 * say travels in {@code toolspecific} elements. A label that is not understood is an error, since
 * skipping it could change the net.
 */
@NullMarked
package dev.spn.pnml;

import org.jspecify.annotations.NullMarked;
