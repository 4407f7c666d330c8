// Reads a box's settings from the attributes of its input, which may change at any time.
import { MAX_LIMIT, rootOf, USUAL_LIMIT } from "./requests.js";
import { PHONE } from "./styles.js";

const PHONE_ROWS = 6;
const MAX_ITEMS = 10;
const USUAL_ITEMS = 3;
const CATEGORIES = 2;

/** @param {HTMLInputElement} input */
export function settingsOf({ dataset }) {
  const server = dataset.prefixmill;
  const given = Math.min(Number(dataset.prefixmillLimit), MAX_LIMIT);
  const items = Math.min(parseInt(dataset.prefixmillItems ?? "0"), MAX_ITEMS);
  return {
    // JSX turns a bare attribute into "true".
    root: server && server !== "true" ? rootOf(server) : import.meta.url,
    // These are the same on any screen and with any history, so all visitors share cached answers.
    request: {
      limit: given || USUAL_LIMIT,
      context: dataset.prefixmillContext,
      items: Number.isNaN(items) ? USUAL_ITEMS : Math.max(0, items),
      categories: dataset.prefixmillCategories ? CATEGORIES : 0,
    },
    rows: given || (matchMedia(PHONE).matches ? PHONE_ROWS : USUAL_LIMIT),
    categoryField: dataset.prefixmillCategories,
    sendsPicks: (dataset.prefixmillPicks ?? "false") !== "false",
  };
}
