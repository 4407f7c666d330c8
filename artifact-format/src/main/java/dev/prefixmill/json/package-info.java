/**
 * JSON as maps and lists. It uses Jackson jr, because full data binding starts too slowly for a
 * command.
 */
@NullMarked
package dev.prefixmill.json;

import org.jspecify.annotations.NullMarked;
