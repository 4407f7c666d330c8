/** The public entry point for notebooks and pipelines that have their own Spark session. */
@NullMarked
package dev.prefixmill.spark;

import org.jspecify.annotations.NullMarked;
