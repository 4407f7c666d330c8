/** The backend of the serve command, which answers from shards mapped in this process. */
@NullMarked
package dev.prefixmill.server.local;

import org.jspecify.annotations.NullMarked;
