/**
 * Turns bytes into edge events, without Flink. Internal.
 *
 * <p>{@link io.centralitystream.format.EdgeFile} looks at the start of a file and finds its format.
 * Reading then goes from bytes to lines, from lines to fields, and from fields to events.
 */
@NullMarked
package io.centralitystream.format;

import org.jspecify.annotations.NullMarked;
