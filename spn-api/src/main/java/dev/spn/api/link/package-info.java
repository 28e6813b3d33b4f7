/**
 * The services that only {@code Spn} asks for, on behalf of its callers. No plugin needs them, so
 * they are no part of the API.
 */
@NullMarked
package dev.spn.api.link;

import org.jspecify.annotations.NullMarked;
