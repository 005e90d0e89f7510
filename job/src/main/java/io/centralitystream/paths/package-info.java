/** Shortest paths: traversals, source rows, their repair, and work filters. No Flink. */
@NullMarked
package io.centralitystream.paths;

import org.jspecify.annotations.NullMarked;
