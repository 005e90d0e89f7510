/** The changing graph: adjacency, node ids and deltas. No Flink. */
@NullMarked
package io.centralitystream.graph;

import org.jspecify.annotations.NullMarked;
