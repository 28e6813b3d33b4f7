/**
 * The interfaces that plugins implement. {@link java.util.ServiceLoader} finds each under its
 * interface's name, so a plugin is a cheap, stateless class with a public constructor of no
 * arguments. It gets what it needs from the {@link dev.spn.api.service.Context} when it is used.
 */
@NullMarked
package dev.spn.api.plugin;

import org.jspecify.annotations.NullMarked;
