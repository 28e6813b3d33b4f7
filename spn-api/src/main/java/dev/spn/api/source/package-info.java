/**
 * Model files, places in them, and the errors that point at those places. Every reader reports
 * through these types, so all messages look alike.
 */
@NullMarked
package dev.spn.api.source;

import org.jspecify.annotations.NullMarked;
