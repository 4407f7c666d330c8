/** A store on any Hadoop file system. */
@NullMarked
package dev.prefixmill.job.runtime.storage;

import org.jspecify.annotations.NullMarked;
