/** The public types: events in, options, and score updates out. They stay compatible. */
@NullMarked
package io.centralitystream.api;

import org.jspecify.annotations.NullMarked;
