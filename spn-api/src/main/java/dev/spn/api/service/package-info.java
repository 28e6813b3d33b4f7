/**
 * What one module does for another. A plugin asks its {@link dev.spn.api.service.Context} for these
 * interfaces, so it compiles against the API alone. Each run has its own instances.
 */
@NullMarked
package dev.spn.api.service;

import org.jspecify.annotations.NullMarked;
