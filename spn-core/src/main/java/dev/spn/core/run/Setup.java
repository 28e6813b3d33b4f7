package dev.spn.core.run;

import com.google.inject.Module;
import dev.spn.core.discovery.Catalogue;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What all the runs of one {@code Spn} share.
 *
 * @param executor lends the threads, unless each run starts its own
 * @param modules the caller's bindings, which replace ours
 */
public record Setup(Catalogue catalogue, @Nullable Executor executor, List<Module> modules) {}
