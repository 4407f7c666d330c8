/** The file operations that a store needs, and their implementation for a local folder. */
@NullMarked
package dev.prefixmill.store.storage;

import org.jspecify.annotations.NullMarked;
