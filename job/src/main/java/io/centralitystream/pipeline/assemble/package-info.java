/** The third stage: net changes are applied to the graph, which gives numbered deltas. */
@NullMarked
package io.centralitystream.pipeline.assemble;

import org.jspecify.annotations.NullMarked;
