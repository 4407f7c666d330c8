// Draws the rows of the list. Every text is other people's, and goes into the page only as text.
import { element, safeUrl, set } from "./dom.js";
import { labels } from "./labels.js";

/** @import {Item, Suggestion} from "./types.js" */

/** @type {(text: string, highlight: number[][]) => HTMLElement} */
function highlighted(text, highlight) {
  const shown = element("bdi", {});
  let at = 0;
  for (const [start, end] of highlight) {
    shown.append(text.slice(at, start), element("b", {}, text.slice(start, end)));
    at = end;
  }
  shown.append(text.slice(at));
  return shown;
}

/**
 * This has the list's direction, whereas the text within it has its own.
 * @type {(...parts: HTMLElement[]) => HTMLElement}
 */
const content = (...parts) => element("span", { class: "prefixmill-content" }, ...parts);

/** @type {(name: string, text: string) => HTMLElement} */
const small = (name, text) => element("small", { class: `prefixmill-${name}`, dir: "auto" }, text);

/** @param {Item} item */
export function itemRow({ title, url, image, brand, price, category, highlight }) {
  const [href, src] = [safeUrl(url), safeUrl(image)];
  const row = element(href ? "a" : "div", { role: "option", class: "prefixmill-item" });
  if (href) set(row, { href, tabindex: "-1" });
  if (src) {
    const picture = row.appendChild(
      element("img", { alt: "", referrerpolicy: "no-referrer", src }),
    );
    picture.addEventListener("error", () => (picture.style.visibility = "hidden"));
  }
  const name = highlighted(title, highlight);
  const details = [brand, category].filter(Boolean).join(" · ");
  if (details) name.append(small("details", details));
  row.append(content(name));
  if (price) row.append(small("price", price));
  return row;
}

/** @param {Suggestion} suggestion */
export function suggestionRow({ text, highlight, match, trending, past, wordsFrom, category }) {
  const shown = highlighted(text, highlight);
  if (category) {
    shown.append(" ", element("i", {}, labels.category(category)));
    return element("div", { role: "option", class: "prefixmill-category" }, content(shown));
  }
  const corrected = match === "typo" || match === "sound";
  const has = { trending, corrected, past: past && !wordsFrom, own: wordsFrom };
  const marks = /** @type {const} */ (["trending", "corrected", "past", "own"])
    .filter((mark) => has[mark])
    .map((mark) => small(mark, labels[mark]));
  const row = element("div", { role: "option" }, content(shown, element("span", {}, ...marks)));
  // An option may not hold a button, so keyboards and screen readers have keys for these two.
  if (past) {
    set(row, { "aria-description": labels.remove });
    row.append(element("span", { class: "prefixmill-remove", "aria-hidden": "true" }));
  }
  row.append(
    element("span", { class: "prefixmill-fill", "aria-hidden": "true", title: labels.fill }),
  );
  return row;
}

export const clearingRow = () =>
  element("div", { role: "option" }, element("small", {}, labels.clear));
