/**
 * Results in words and digits, so that the terminal and the report say the same. It is for those
 * two modules, and is no part of the API.
 */
@NullMarked
package dev.spn.api.text;

import org.jspecify.annotations.NullMarked;
