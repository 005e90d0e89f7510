/** The first two stages: events are packed into pages, then reduced window by window. */
@NullMarked
package io.centralitystream.pipeline.window;

import org.jspecify.annotations.NullMarked;
