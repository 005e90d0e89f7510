/** The output folder: CSV tables, written exactly once on any Flink file system. Internal. */
@NullMarked
package io.centralitystream.folder;

import org.jspecify.annotations.NullMarked;
