/** The built-in rules on what may not be shown, which the jobs and a lookup that composes share. */
@NullMarked
package dev.prefixmill.text.safety;

import org.jspecify.annotations.NullMarked;
