/** Closeness, harmonic, betweenness and Laplacian centrality. No Flink. */
@NullMarked
package io.centralitystream.metrics;

import org.jspecify.annotations.NullMarked;
