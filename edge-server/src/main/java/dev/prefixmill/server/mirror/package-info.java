/** Keeps a local copy of a store that is hosted on a static web host. */
@NullMarked
package dev.prefixmill.server.mirror;

import org.jspecify.annotations.NullMarked;
