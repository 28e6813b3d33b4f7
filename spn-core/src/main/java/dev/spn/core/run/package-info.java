/**
 * One run of a study: the services, threads, time limit and warnings that its plugins share, and
 * the evaluation of its measures. A run can send tasks to a cluster, where each becomes a run
 * again.
 */
@NullMarked
package dev.spn.core.run;

import org.jspecify.annotations.NullMarked;
