/** Reads the TOML files that people write: the config and the rules. */
@NullMarked
package dev.prefixmill.cli.file;

import org.jspecify.annotations.NullMarked;
