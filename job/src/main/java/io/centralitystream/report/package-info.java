/** Turns an output folder into one HTML page with charts. */
@NullMarked
package io.centralitystream.report;

import org.jspecify.annotations.NullMarked;
