/**
 * A {@link dev.spn.api.net.Model} is what the user wrote, and a {@link dev.spn.api.net.Net} is the
 * flat, checked net that it yields for given parameters. Readers and Java code make models with the
 * same {@link dev.spn.api.net.NetBuilder}, so both get the same checks.
 */
@NullMarked
package dev.spn.api.net;

import org.jspecify.annotations.NullMarked;
