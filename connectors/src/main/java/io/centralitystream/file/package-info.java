/** Files, folders and globs as a Flink source of edge events. Internal. */
@NullMarked
package io.centralitystream.file;

import org.jspecify.annotations.NullMarked;
