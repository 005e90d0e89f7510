/** What the job and its connectors hand each other. Internal. */
@NullMarked
package io.centralitystream.records;

import org.jspecify.annotations.NullMarked;
