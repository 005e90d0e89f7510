/** A PostgreSQL table of the current scores. Internal. */
@NullMarked
package io.centralitystream.postgres;

import org.jspecify.annotations.NullMarked;
