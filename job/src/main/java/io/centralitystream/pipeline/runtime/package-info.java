/** What the stages share: state by key group, work in slices, and the feedback that paces them. */
@NullMarked
package io.centralitystream.pipeline.runtime;

import org.jspecify.annotations.NullMarked;
