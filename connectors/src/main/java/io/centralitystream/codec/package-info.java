/** Versioned binary forms for records and state, as Flink serializers. Internal. */
@NullMarked
package io.centralitystream.codec;

import org.jspecify.annotations.NullMarked;
