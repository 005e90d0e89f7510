/** The fourth and fifth stages: shards and partitions report sums, aggregators score them. */
@NullMarked
package io.centralitystream.pipeline.score;

import org.jspecify.annotations.NullMarked;
