/** The last stage: scores get their names, and leave in the order of windows. */
@NullMarked
package io.centralitystream.pipeline.publish;

import org.jspecify.annotations.NullMarked;
