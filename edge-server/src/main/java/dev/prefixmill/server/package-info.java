/** Starts and stops a server: binds its ports, opens its backend and connects the routes. */
@NullMarked
package dev.prefixmill.server;

import org.jspecify.annotations.NullMarked;
