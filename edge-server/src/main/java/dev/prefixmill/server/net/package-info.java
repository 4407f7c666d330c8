/**
 * Listens on sockets, limits what a client may cost, and drains connections at shutdown. This
 * package knows nothing of suggestions.
 */
@NullMarked
package dev.prefixmill.server.net;

import org.jspecify.annotations.NullMarked;
