/** The job graph and the Java API. Each stage of the job has a package below this one. */
@NullMarked
package io.centralitystream.pipeline;

import org.jspecify.annotations.NullMarked;
