/** The commands: their options, the embedded Flink cluster, progress and the closing summary. */
@NullMarked
package io.centralitystream.cli;

import org.jspecify.annotations.NullMarked;
