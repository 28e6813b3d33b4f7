/** TimeNET's nets of the class eDSPN. Their exponential delays are means, not rates. */
@NullMarked
package dev.spn.tools.timenet;

import org.jspecify.annotations.NullMarked;
