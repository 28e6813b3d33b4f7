/**
 * Wording that our modules share, so that the terminal, the report and the language's reader say
 * the same. It is no part of the API.
 */
@NullMarked
package dev.spn.api.text;

import org.jspecify.annotations.NullMarked;
