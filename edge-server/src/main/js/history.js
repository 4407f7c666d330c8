// A visitor's past searches.
import { attempt, emit } from "./dom.js";
import { fold } from "./folding.js";

/** @import {Search} from "./types.js" */

const MAX_SEARCHES = 100;
const SEARCHES_KEY = "prefixmill.history";
const OFF_KEY = "prefixmill.off";

/** @type {(entries: unknown) => Search[]} */
const tidy = (entries) =>
  (Array.isArray(entries) ? entries : [])
    .map((entry) => (typeof entry === "string" ? { text: entry } : entry))
    .filter((entry) => typeof entry?.text === "string" && /^.{1,200}$/u.test(entry.text.trim()))
    .slice(0, MAX_SEARCHES)
    .map(({ text, count, time }) => ({
      text: text.trim(),
      count: count > 1 ? Number(count) : 1,
      time: new Date(time).getTime() || Date.now(),
    }));

/** Past searches, newest first: the site's if it supplies them, or else the browser's. */
export class SearchHistory {
  /** @type {Search[] | undefined} */
  #supplied;

  #input;

  /** @param {HTMLInputElement} input */
  constructor(input) {
    this.#input = input;
    const given = input.dataset.prefixmillHistory;
    if (given && given !== "off") this.supply(attempt(() => JSON.parse(given)) ?? []);
  }

  get enabled() {
    const off = this.#input.dataset.prefixmillHistory === "off";
    return !off && !attempt(() => localStorage.getItem(OFF_KEY));
  }

  set enabled(on) {
    if (!on) this.remove();
    attempt(() => (on ? localStorage.removeItem(OFF_KEY) : localStorage.setItem(OFF_KEY, "1")));
  }

  /** @param {(string | {text: string, count?: number, time?: number | string | Date})[] | null} entries */
  supply(entries) {
    this.#supplied = entries ? tidy(entries) : undefined;
  }

  list() {
    if (!this.enabled) return [];
    const stored = () => JSON.parse(localStorage.getItem(SEARCHES_KEY) ?? "[]");
    return this.#supplied ?? tidy(attempt(stored));
  }

  /** @param {string} text */
  add(text) {
    const [search] = tidy([text]);
    if (!search || !this.enabled) return;
    search.count += this.list().find((old) => fold(old.text) === fold(search.text))?.count ?? 0;
    this.#save([search, ...this.#without(search.text)].slice(0, MAX_SEARCHES));
  }

  /** @param {string} [text] all of them if left out */
  remove(text) {
    this.#save(text === undefined ? [] : this.#without(text));
    emit(this.#input, "forget", { text });
  }

  /** @param {string} text */
  #without(text) {
    return this.list().filter((search) => fold(search.text) !== fold(text));
  }

  /** @param {Search[]} searches */
  #save(searches) {
    if (this.#supplied) this.#supplied = searches;
    else attempt(() => localStorage.setItem(SEARCHES_KEY, JSON.stringify(searches)));
  }
}
