// The Prefixmill search box. Attaches itself to every <input data-prefixmill>.
// One file, so one request: ranking, history, fetching, then the combobox.

/**
 * @typedef {object} Suggestion
 * @property {string} text
 * @property {string} match
 * @property {number[][]} highlight
 * @property {boolean} [trending]
 * @property {boolean} [pinned]
 * @property {boolean} [composed]
 * @property {boolean} [past]
 * @property {{name: string}[]} [categories]
 * @property {string} [category] on a row that searches in one of them
 *
 * @typedef {object} Item a row of the catalogue
 * @property {string | null} id
 * @property {string} title
 * @property {string | null} url
 * @property {string | null} image
 * @property {string | null} [brand]
 * @property {string | null} [price]
 * @property {string | null} [category]
 * @property {number[][]} highlight
 *
 * @typedef {{text: string, count: number, time: number}} Search
 * @typedef {{suggestions: Suggestion[], items: Item[], version: string | null, expires: number}} Answer
 */

const KINDS = ["prefix", "word", "typo", "sound"];
const DAY = 86_400_000;
const MAX_SEARCHES = 100;
const MAX_CANDIDATES = 50;
const MAX_ITEMS = 10;
const USUAL_ITEMS = 3;
const CATEGORIES = "2";
const MAX_CACHED = 200;
const DEBOUNCE_MS = 60;
const STALE_MS = 500;
const TIMEOUT_MS = 5000;
const SEARCHES_KEY = "prefixmill.history";
const OFF_KEY = "prefixmill.off";
/** @type {RequestInit} */
const ANONYMOUS = { credentials: "omit", referrerPolicy: "no-referrer" };

/** What the box says. Assign to these to translate it. */
export const labels = {
  list: "Suggestions",
  trending: "trending",
  corrected: "corrected",
  past: "past search",
  remove: "Press Delete to remove",
  removed: "Removed.",
  clear: "Clear past searches",
  category: (/** @type {string} */ name) => `in ${name}`,
  count: (/** @type {number} */ n) => `${n || "No"} suggestion${n === 1 ? "" : "s"}`,
};

/** @param {string} text */
const fold = (text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/(?<=\p{sc=Latin})\p{M}+/gu, "")
    .replaceAll("ß", "ss")
    .replace(/\s+/g, " ")
    .trimStart();

/** @type {(text: string, typed: string) => Suggestion | undefined} */
function matchPast(text, typed) {
  /** @type {(start: number, key: string) => number[]} */
  const range = (start, key) => {
    let end = start;
    while (end < text.length && fold(text.slice(start, end)).length < key.length) end++;
    return [start, end];
  };
  if (fold(`${text} `).startsWith(typed)) {
    return { text, match: "prefix", highlight: [range(0, typed)] };
  }
  const words = [...text.matchAll(/\S+/g)];
  const highlight = [];
  for (const key of typed.match(/\S+ ?/g) ?? []) {
    const at = words.findIndex((word) => fold(`${word[0]} `).startsWith(key));
    if (at < 0) return undefined;
    highlight.push(range(words.splice(at, 1)[0].index, key.trim()));
  }
  return { text, match: "word", highlight: highlight.sort((a, b) => a[0] - b[0]) };
}

/**
 * Blends the server's order with a history. Pins stay first, and match kinds keep their order.
 * @param {Suggestion[]} suggestions
 * @param {Search[]} history
 * @param {string} typed
 * @returns {Suggestion[]}
 */
export function rank(suggestions, history, typed, limit = 10, now = Date.now()) {
  // This uses position, because a context's list is not in the order of its scores.
  const rows = suggestions.map((item, i) => ({ item, key: fold(item.text), score: 1 / (i + 1) }));
  const total = history.reduce((sum, search) => sum + search.count, 0);
  const weight = (3 * total) / (total + 2);
  /** @param {Search} search */
  const liking = ({ count, time }) =>
    (1 + Math.log(count)) * (0.2 + 0.8 * 0.5 ** (Math.max(0, now - time) / (7 * DAY)));
  let lifts = limit / 2; // The rest of the list is left to everyone else.
  for (const search of [...history].sort((a, b) => liking(b) - liking(a))) {
    const key = fold(search.text);
    let row = rows.find((candidate) => candidate.key === key);
    if (!row) {
      const item = matchPast(search.text, fold(typed));
      if (!item) continue;
      rows.push((row = { item, key, score: 0 }));
    }
    row.item = { ...row.item, past: true };
    if (lifts-- > 0) row.score += weight * liking(search);
  }
  // Composed rows stand before the corrections, unless the server put one of those first.
  const first = suggestions.find((item) => item.composed || KINDS.indexOf(item.match) > 1);
  const composed = first?.composed ? 1.5 : KINDS.length;
  /** @param {Suggestion} item */
  const tier = (item) =>
    item.pinned ? -1 : item.composed && !item.past ? composed : KINDS.indexOf(item.match);
  return rows
    .sort((a, b) => tier(a.item) - tier(b.item) || (a.item.pinned ? 0 : b.score - a.score))
    .slice(0, limit)
    .map((row) => row.item);
}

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

/** @type {<T>(action: () => T) => T | undefined} */
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined; // Storage may be forbidden, full or garbled: search goes on without it.
  }
}

/** Past searches, newest first: the site's if it supplies them, or else the browser's. */
class Memory {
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

  /** @param {unknown[] | null} entries */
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

/** Answers by URL: cached, on their way, or fetched now. */
class Source {
  /** @type {Map<string, Answer>} least recently used first */
  #cache = new Map();
  /** @type {Map<string, {answer: Promise<Answer | undefined>, control: AbortController}>} */
  #pending = new Map();

  /** @param {string} url */
  cached(url) {
    const answer = this.#cache.get(url);
    this.#cache.delete(url);
    if (!answer || answer.expires <= Date.now()) return undefined;
    this.#cache.set(url, answer);
    return answer;
  }

  /** @param {string} url @returns {Promise<Answer | undefined>} nothing on any failure */
  async get(url) {
    const pending = this.#pending.get(url);
    if (pending && !pending.control.signal.aborted) return pending.answer;
    const cached = this.cached(url);
    if (cached) return cached;
    const control = new AbortController();
    const timer = setTimeout(() => control.abort(), TIMEOUT_MS);
    const answer = this.#fetch(url, control.signal).catch(() => undefined);
    this.#pending.set(url, { answer, control });
    await answer;
    clearTimeout(timer);
    if (this.#pending.get(url)?.answer === answer) this.#pending.delete(url);
    return answer;
  }

  /** @param {string} [wanted] */
  abortExcept(wanted) {
    for (const [url, { control }] of this.#pending) if (url !== wanted) control.abort();
  }

  /** @param {string} url @param {AbortSignal} signal */
  async #fetch(url, signal) {
    const reply = await fetch(url, { ...ANONYMOUS, signal });
    const { suggestions, items = [] } = await reply.json();
    if (!reply.ok || !Array.isArray(suggestions)) return undefined;
    const maxAge = /\bmax-age=(\d+)/.exec(reply.headers.get("Cache-Control") ?? "")?.[1] ?? 0;
    // Neither nginx nor the browser's own cache sends Age, so Date counts too.
    const sinceDate = Date.now() - Date.parse(reply.headers.get("Date") ?? "") || 0;
    const age = Math.max(sinceDate, 1000 * Number(reply.headers.get("Age")) || 0);
    const expires = Date.now() + 1000 * Number(maxAge) - age;
    const version = reply.headers.get("Prefixmill-Version");
    const answer = { suggestions, items, version, expires };
    this.#cache.set(url, answer);
    if (this.#cache.size > MAX_CACHED) this.#cache.delete([...this.#cache.keys()][0]);
    return answer;
  }
}

const STYLES = `
.prefixmill-list { position: absolute; inset: 0 auto auto 0; z-index: 9999; box-sizing: border-box;
  margin: 0; padding: 6px; max-height: 75vh; overflow-y: auto; text-align: start;
  color-scheme: var(--prefixmill-scheme, var(--prefixmill-page)); font: var(--prefixmill-font, 1rem system-ui);
  color: var(--prefixmill-text, CanvasText); background: var(--prefixmill-background, Canvas);
  border: 1px solid var(--prefixmill-border, #8886); border-radius: var(--prefixmill-radius, 8px);
  box-shadow: 0 12px 32px #0002; }
.prefixmill-list > * { display: flex; align-items: center; gap: 8px; min-height: 38px;
  padding: 0 10px; border-radius: 6px; cursor: pointer; }
.prefixmill-list > :is(:hover, [aria-selected=true]) { background: var(--prefixmill-active, #8882); }
.prefixmill-list > [aria-selected=true] { outline: 1px solid var(--prefixmill-accent, Highlight); }
.prefixmill-list bdi { margin-inline-end: auto; overflow-wrap: anywhere; }
.prefixmill-list small { font-size: .75em; white-space: nowrap; }
.prefixmill-list > .prefixmill-item { padding-block: 4px; color: inherit; text-decoration: none; }
.prefixmill-list > .prefixmill-category { padding-inline-start: 26px; }
.prefixmill-item bdi small { display: block; white-space: normal; }
.prefixmill-item img { flex: none; width: 40px; height: 40px; object-fit: contain; }
.prefixmill-list > :not(.prefixmill-item) + .prefixmill-item { margin-top: 6px;
  box-shadow: 0 -1px var(--prefixmill-border, #8886); border-radius: 0; }
.prefixmill-remove { padding: 8px 12px; margin-inline: -4px -10px; }
.prefixmill-remove::before { content: "×"; }
.prefixmill-status { position: absolute; width: 1px; height: 1px; overflow: hidden;
  clip-path: inset(50%); }
@media (pointer: coarse) { .prefixmill-list > * { min-height: 44px; } }`;

/** @type {(input: HTMLElement, name: string, detail: object) => boolean} */
const emit = (input, name, detail) =>
  input.dispatchEvent(
    new CustomEvent(`prefixmill:${name}`, { detail, bubbles: true, cancelable: true }),
  );

/** @type {(target: HTMLElement, attributes: Record<string, string>) => void} */
function set(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, value);
}

/** @type {(tag: string, attributes: Record<string, string>, text?: string) => HTMLElement} */
function element(tag, attributes, text = "") {
  const made = document.createElement(tag);
  set(made, attributes);
  made.textContent = text;
  return made;
}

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

/** The server refuses other schemes, but the page need not trust it. @param {string | null} url */
const safe = (url) =>
  url && attempt(() => /^https?:$/.test(new URL(url, document.baseURI).protocol)) ? url : undefined;

/** @param {Item} item */
function itemOption({ title, url, image, brand, price, category, highlight }) {
  const [href, src] = [safe(url), safe(image)];
  const row = element(href ? "a" : "div", { role: "option", class: "prefixmill-item" });
  if (href) set(row, { href, tabindex: "-1" });
  if (src) row.append(element("img", { alt: "", referrerpolicy: "no-referrer", src }));
  const name = highlighted(title, highlight);
  const details = [brand, category].filter(Boolean).join(" · ");
  if (details) name.append(element("small", { class: "prefixmill-details" }, details));
  row.append(name);
  if (price) row.append(element("small", { class: "prefixmill-price", dir: "auto" }, price));
  return row;
}

/** @param {Suggestion} item */
function option({ text, highlight, match, trending, past, category }) {
  const row = element("div", { role: "option" });
  const shown = row.appendChild(highlighted(text, highlight));
  if (category) {
    row.className = "prefixmill-category";
    shown.append(" ", element("i", {}, labels.category(category)));
    return row;
  }
  const marks = { trending, corrected: match === "typo" || match === "sound", past };
  for (const mark of /** @type {const} */ (["trending", "corrected", "past"])) {
    if (marks[mark]) row.append(element("small", { class: `prefixmill-${mark}` }, labels[mark]));
  }
  if (past) {
    // An option may not hold a button, so keyboards and screen readers use Delete.
    set(row, { "aria-description": labels.remove });
    row.append(element("span", { class: "prefixmill-remove", "aria-hidden": "true" }));
  }
  return row;
}

/** Whether a computed colour is dark, or nothing if it is mostly clear. @param {string} colour */
function isDark(colour) {
  const [a, b, c, alpha = 1] = colour.match(/[\d.]+/g)?.map(Number) ?? [];
  const lightness = colour.startsWith("rgb") ? (a + b + c) / 765 : a > 1 ? a / 100 : a;
  return alpha < 0.5 ? undefined : lightness < 0.5;
}

/** By the nearest background, or else by the page's text. @param {Element | null} node */
function isOnDark(node) {
  for (; node; node = node.parentElement ?? Reflect.get(node.getRootNode(), "host")) {
    const dark = isDark(getComputedStyle(node).backgroundColor);
    if (dark !== undefined) return dark;
  }
  return !isDark(getComputedStyle(document.body).color);
}

/** @type {WeakMap<HTMLInputElement, Box>} */
const boxes = new WeakMap();
/** @type {CSSStyleSheet | undefined} */
let sheet;
let made = 0;

class Box {
  #input;
  #source = new Source();
  #list = element("div", { class: "prefixmill-list", role: "listbox", popover: "manual" });
  #status = element("div", { class: "prefixmill-status", role: "status" });
  #listeners = new AbortController();
  /** @type {Suggestion[]} */
  #candidates = [];
  /** @type {Suggestion[]} */
  #shown = [];
  /** @type {Item[]} the rows below the suggestions */
  #items = [];
  #active = -1;
  /** @type {string | null | undefined} */
  #version;
  /** Incremented to make the replies to earlier requests stale. */
  #turn = 0;
  /** @type {(() => void) | undefined} takes the last chosen category out of the form */
  #unscope;

  /** @param {HTMLInputElement} input */
  constructor(input) {
    this.#input = input;
    this.history = new Memory(input);
    const list = this.#list;
    list.id = `prefixmill-${++made}`;
    set(input, { role: "combobox", autocomplete: "off", "aria-autocomplete": "list" });
    set(input, { "aria-controls": list.id });
    const parent = input.closest("form") ?? (input.closest("label") ?? input).parentNode;
    parent?.append(list, this.#status);
    // A constructed sheet needs no exception in a Content-Security-Policy.
    if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(STYLES);
    const sheets = /** @type {Document} */ (input.getRootNode()).adoptedStyleSheets;
    if (!sheets.includes(sheet)) sheets.push(sheet);
    this.#close();

    const options = { signal: this.#listeners.signal, capture: true };
    input.addEventListener(
      "input",
      () => input.matches(":focus") && this.#update(DEBOUNCE_MS),
      options,
    );
    input.addEventListener("click", () => list.hidden && this.#update(0), options);
    input.addEventListener("keydown", (event) => this.#press(event), options);
    input.addEventListener("blur", () => this.#close(), options);
    input.form?.addEventListener("submit", () => this.#searched(), options);
    addEventListener("resize", () => this.#place(), options);
    matchMedia("(prefers-color-scheme:dark)").addEventListener(
      "change",
      () => this.#tint(),
      options,
    );
    addEventListener("scroll", () => this.#place(), options);
    list.addEventListener("mousedown", (event) => event.preventDefault()); // Keeps the focus.
    list.addEventListener("click", (event) => this.#click(event));
  }

  detach() {
    this.#close();
    this.#listeners.abort();
    this.#list.remove();
    this.#status.remove();
    for (const name of "role aria-autocomplete aria-controls aria-expanded data-prefixmill".split(
      " ",
    )) {
      this.#input.removeAttribute(name);
    }
    boxes.delete(this.#input);
  }

  get #limit() {
    return Math.min(Number(this.#input.dataset.prefixmillLimit) || 10, MAX_CANDIDATES);
  }

  get #server() {
    const server = this.#input.dataset.prefixmill;
    // JSX turns a bare attribute into "true".
    return server && server !== "true"
      ? new URL(server.replace(/\/?$/, "/"), document.baseURI)
      : import.meta.url;
  }

  /** @param {string} typed */
  #url(typed) {
    const { prefixmillContext: context, prefixmillItems } = this.#input.dataset;
    const limit = this.history.list().length ? MAX_CANDIDATES : this.#limit;
    const query = new URLSearchParams({ q: typed, limit: `${limit}`, ...(context && { context }) });
    const items = Math.min(parseInt(prefixmillItems ?? "0"), MAX_ITEMS);
    if (items > 0 || Number.isNaN(items)) query.set("items", `${items || USUAL_ITEMS}`);
    if (this.#input.dataset.prefixmillCategories) query.set("categories", CATEGORIES);
    return new URL(`v1/suggest?${query}`, this.#server).href;
  }

  /** @param {number} delay */
  async #update(delay) {
    const turn = ++this.#turn;
    const typed = this.#input.value;
    const url = this.#url(typed);
    this.#scope();
    this.#activate(-1);
    this.#source.abortExcept(url);
    const cached = this.#source.cached(url);
    if (!cached) await new Promise((resume) => setTimeout(resume, delay));
    if (turn !== this.#turn) return;
    const started = performance.now();
    const stale = setTimeout(() => turn === this.#turn && this.#show([], []), STALE_MS);
    const answer = cached ?? (await this.#source.get(url));
    clearTimeout(stale);
    if (turn !== this.#turn) return;
    const ms = performance.now() - started;
    this.#version = answer?.version;
    this.#show(answer?.suggestions ?? [], answer?.items ?? []);
    this.#status.textContent = labels.count(this.#shown.length + this.#items.length);
    const detail = { typed, ms, cached: !!cached, failed: !answer, version: this.#version };
    emit(this.#input, "answer", detail);
    (globalThis.requestIdleCallback ?? setTimeout)(() => turn === this.#turn && this.#prefetch());
  }

  #prefetch() {
    if (Reflect.get(navigator, "connection")?.saveData) return;
    const typed = this.#input.value;
    const next = new Set();
    // Prefetch in the server's order, because the personal order would reveal the history.
    for (const { text, match, highlight } of this.#candidates.slice(0, 10)) {
      const [letter] = text.slice(highlight[0]?.[1] ?? 0);
      if (letter && match === "prefix" && next.size < 2) next.add(letter.toLowerCase());
    }
    for (const letter of next) this.#source.get(this.#url(typed + letter));
  }

  /** @param {Suggestion[]} candidates @param {Item[]} items */
  #show(candidates, items) {
    const active = this.#shown[this.#active];
    const history = this.history.list();
    this.#candidates = candidates;
    this.#shown = rank(candidates, history, this.#input.value, this.#limit);
    const [first] = this.#shown;
    const scoped = first?.categories?.map(({ name }) => ({
      ...first,
      past: false,
      category: name,
    }));
    this.#shown.splice(1, 0, ...(scoped ?? []));
    this.#items = items;
    const rows = [...this.#shown.map(option), ...items.map(itemOption)];
    if (history.length && !this.#input.value) {
      rows.push(element("div", { role: "option" }));
      rows.at(-1)?.append(element("small", {}, labels.clear));
    }
    this.#fill(rows);
    this.#activate(
      this.#shown.findIndex((row) => row.text === active?.text && row.category === active.category),
    );
  }

  #tint() {
    this.#list.style.setProperty("--prefixmill-page", isOnDark(this.#status) ? "dark" : "light");
  }

  /** @param {HTMLElement[]} rows */
  #fill(rows) {
    const open = rows.length > 0;
    rows.forEach((row, i) => (row.id = `${this.#list.id}-${i}`));
    this.#list.replaceChildren(...rows);
    this.#list.hidden = !open;
    if (open) this.#tint();
    attempt(() => this.#list.togglePopover(open)); // The top layer is never clipped.
    set(this.#list, { "aria-label": labels.list });
    set(this.#input, { "aria-expanded": `${open}` });
    this.#place();
  }

  #place() {
    if (this.#list.hidden) return;
    const { style } = this.#list;
    const input = this.#input.getBoundingClientRect();
    const room = document.documentElement.clientWidth;
    const width = Math.min(Math.max(input.width, 280), room);
    const { direction } = getComputedStyle(this.#input);
    const left = direction === "rtl" ? input.right - width : input.left;
    Object.assign(style, { direction, width: `${width}px`, top: "0", left: "0" });
    const origin = this.#list.getBoundingClientRect();
    style.top = `${input.bottom + 6 - origin.top}px`;
    style.left = `${Math.max(0, Math.min(left, room - width)) - origin.left}px`;
  }

  /** @param {number} index */
  #activate(index) {
    const rows = [...this.#list.children];
    this.#active = index;
    rows.forEach((row, i) => row.setAttribute("aria-selected", `${i === index}`));
    rows[index]?.scrollIntoView({ block: "nearest" });
    if (rows[index]) set(this.#input, { "aria-activedescendant": rows[index].id });
    else this.#input.removeAttribute("aria-activedescendant");
  }

  #close() {
    this.#turn++;
    this.#source.abortExcept();
    this.#fill([]);
    this.#activate(-1);
    this.#status.textContent = "";
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key } = event;
    const rows = this.#list.children.length;
    const item = this.#shown[this.#active];
    // Safari ends a composition before the key that ended it, but marks that key with 229.
    if (event.isComposing || event.keyCode === 229) {
      if (key === "Enter") event.preventDefault();
    } else if (key === "ArrowDown" || key === "ArrowUp") {
      event.preventDefault();
      const step = key === "ArrowDown" ? 1 : rows;
      if (rows) this.#activate(((this.#active + 1 + step) % (rows + 1)) - 1);
      else this.#open(key === "ArrowDown" ? 0 : -1, event.altKey);
    } else if (key === "Enter") {
      const row = this.#list.children[this.#active];
      if (row?.matches(".prefixmill-item")) {
        event.preventDefault();
        /** @type {HTMLElement} */ (row).click();
      } else if (this.#active >= 0 && !this.#choose(item)) event.preventDefault();
      else if (!this.#input.form) this.#searched();
    } else if (key === "Escape") {
      // A search input would clear itself, and that would open the list again.
      const clears = !rows && this.#input.type === "search" && this.#input.value;
      if (rows || clears) event.preventDefault();
      if (clears) this.#write("");
      this.#close();
    } else if (key === "Tab" && item) {
      this.#write(item.text);
    } else if (
      (key === "Delete" || key === "Backspace") &&
      item?.past &&
      (key === "Delete" || event.shiftKey)
    ) {
      event.preventDefault();
      this.#forget(item.text);
    } else if (/^(Arrow|Home|End)/.test(key)) {
      this.#activate(-1);
    }
  }

  /** @param {number} at @param {boolean} stay */
  async #open(at, stay) {
    const turn = this.#turn + 1;
    await this.#update(0);
    if (!stay && turn === this.#turn)
      this.#activate(at < 0 ? this.#shown.length + this.#items.length - 1 : at);
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const target = /** @type {Element} */ (event.target);
    const index = [...this.#list.children].findIndex((row) => row.contains(target));
    const suggestion = this.#shown[index];
    const item = this.#items[index - this.#shown.length];
    if (item) this.#chooseItem(item, event);
    else if (target.matches(".prefixmill-remove")) this.#forget(suggestion.text);
    else if (index >= 0 && this.#choose(suggestion)) this.#submit();
  }

  /** An item is a link, or else its title is searched for. @param {Item} item @param {Event} click */
  #chooseItem(item, click) {
    const allowed = emit(this.#input, "item", item);
    if (!allowed) click.preventDefault();
    if (allowed && !safe(item.url)) {
      this.#write(item.title);
      this.#submit();
    } else {
      setTimeout(() => this.#close()); // A link is followed only while it is in the page.
    }
  }

  #submit() {
    if (this.#input.form) this.#input.form.requestSubmit();
    else this.#searched();
  }

  /** @param {Suggestion} [item] none for the row that clears @returns whether to search */
  #choose(item) {
    if (!item) {
      this.#forget();
      return false;
    }
    const typed = this.#input.value;
    const position =
      this.#shown.filter((row) => !row.category).findIndex((row) => row.text === item.text) + 1;
    const wanted = (this.#input.dataset.prefixmillPicks ?? "false") !== "false";
    if (wanted && !item.past && !Reflect.get(navigator, "globalPrivacyControl")) {
      const query = new URLSearchParams({ q: typed, text: item.text, position: `${position}` });
      fetch(new URL(`v1/picked?${query}`, this.#server), { ...ANONYMOUS, keepalive: true }).catch(
        () => {},
      );
    }
    this.#write(item.text);
    this.#scope(item.category);
    if (emit(this.#input, "select", { ...item, typed, position, version: this.#version }))
      return true;
    this.#searched();
    return false;
  }

  /** A category holds for one search, and the field then gets its value back. @param {string} [category] */
  #scope(category) {
    this.#unscope?.();
    this.#unscope = undefined;
    const { form, dataset } = this.#input;
    const name = dataset.prefixmillCategories;
    if (!category || !form || !name) return;
    const given = form.elements.namedItem(name);
    const field = /** @type {HTMLInputElement} */ (
      given ?? form.appendChild(element("input", { type: "hidden", name }))
    );
    const { value } = field;
    const options = given instanceof HTMLSelectElement ? [...given.options] : [];
    field.value = options.find((each) => each.text === category)?.value ?? category;
    this.#unscope = () => (given ? (field.value = value) : field.remove());
  }

  /** @param {string} text */
  #write(text) {
    // The native setter and an event, so that frameworks notice.
    Reflect.set(HTMLInputElement.prototype, "value", text, this.#input);
    this.#input.dispatchEvent(new Event("input", { bubbles: true }));
    this.#close();
  }

  /** @param {string} [text] */
  #forget(text) {
    this.history.remove(text);
    this.#show(this.#candidates, this.#items);
    this.#status.textContent = `${labels.removed} ${labels.count(this.#shown.length)}`;
  }

  #searched() {
    this.history.add(this.#input.value);
    this.#close();
  }
}

/** Gives an input its box, or returns the one it has. @param {HTMLInputElement} input */
export function attach(input) {
  const box = boxes.get(input) ?? new Box(input);
  boxes.set(input, box);
  return box;
}

if (globalThis.document) {
  /** @param {unknown} node */
  const adopt = (node) =>
    node instanceof HTMLInputElement && "prefixmill" in node.dataset && attach(node);
  document.querySelectorAll("input").forEach(adopt);
  document.addEventListener("focusin", (event) => adopt(event.composedPath()[0]));
}
