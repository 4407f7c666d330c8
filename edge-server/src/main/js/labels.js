/** What the box says. Assign to these to translate it. */
export const labels = {
  list: "Suggestions",
  trending: "trending",
  corrected: "corrected",
  past: "past search",
  own: "your words",
  fill: "Copy into the box",
  remove: "Press Delete to remove",
  removed: "Removed.",
  clear: "Clear past searches",
  category: (/** @type {string} */ name) => `in ${name}`,
  count: (/** @type {number} */ n) => `${n || "No"} suggestion${n === 1 ? "" : "s"}`,
};
