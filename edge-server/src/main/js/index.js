// The Prefixmill search box. It attaches itself to every <input data-prefixmill>.
import { attach } from "./combobox.js";

export { attach };
export { labels } from "./labels.js";
export { rank } from "./ranking.js";

/** @typedef {import("./combobox.js").Box} Box */
/** @typedef {import("./types.js").Suggestion} Suggestion */
/** @typedef {import("./types.js").Item} Item */
/** @typedef {import("./types.js").Search} Search */

if (globalThis.document) {
  /** @param {unknown} node */
  const adopt = (node) =>
    node instanceof HTMLInputElement && "prefixmill" in node.dataset && attach(node);
  const adoptAll = () => document.querySelectorAll("input").forEach(adopt);
  // An async script may run before the page has been parsed, or long after.
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", adoptAll);
  adoptAll();
  document.addEventListener("focusin", (event) => adopt(event.composedPath()[0]));
}
