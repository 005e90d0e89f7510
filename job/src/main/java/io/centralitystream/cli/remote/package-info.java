/** The options for Kafka and PostgreSQL, and the connectors that they set up. */
@NullMarked
package io.centralitystream.cli.remote;

import org.jspecify.annotations.NullMarked;
