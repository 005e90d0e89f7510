/**
 * The verify command: replays a run's input, computes the scores from scratch with Flink Gelly, and
 * compares. Its value is that it shares no graph, traversal or scoring code with the engines.
 */
@NullMarked
package io.centralitystream.verify;

import org.jspecify.annotations.NullMarked;
