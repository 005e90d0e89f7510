/** The bench command: times the job and its kernels beside recomputation. Not in the job jar. */
@NullMarked
package io.centralitystream.bench;

import org.jspecify.annotations.NullMarked;
