/** The routes, their cache headers and their metrics. Lookups are passed to a backend. */
@NullMarked
package dev.prefixmill.server.http;

import org.jspecify.annotations.NullMarked;
