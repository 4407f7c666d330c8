// The search box: what typing, keys and clicks do. It follows the WAI-ARIA combobox pattern.
import { fillField, withCategoryRows } from "./categories.js";
import { emit, safeUrl, set } from "./dom.js";
import { SearchHistory } from "./history.js";
import { labels } from "./labels.js";
import { ignoreSecondTap, Listbox } from "./listbox.js";
import { rank } from "./ranking.js";
import { Answers, sendPick, suggestUrl } from "./requests.js";
import { clearingRow, itemRow, suggestionRow } from "./rows.js";
import { settingsOf } from "./settings.js";

/** @import {Answer, Item, Suggestion} from "./types.js" */

const DEBOUNCE_MS = 60;
const STALE_MS = 500;
const PREFETCHED = 2;
const ATTRIBUTES = "role aria-autocomplete aria-controls aria-expanded data-prefixmill";
/** @type {Answer} */
const NO_ANSWER = { suggestions: [], items: [], version: null };

/** @type {WeakMap<HTMLInputElement, Box>} */
const boxes = new WeakMap();

export class Box {
  #input;
  #list;
  #answers = new Answers();
  #listeners = new AbortController();
  #answer = NO_ANSWER;
  /** @type {Suggestion[]} the rows above the answer's items */
  #shown = [];
  /** Incremented to make the replies to earlier requests stale. */
  #turn = 0;
  /** @type {(() => void) | undefined} takes the last chosen category out of the form */
  #unscope;

  /** @param {HTMLInputElement} input */
  constructor(input) {
    const { signal } = this.#listeners;
    this.#input = input;
    this.history = new SearchHistory(input);
    this.#list = new Listbox(input, (index, click) => this.#click(index, click), signal);
    set(input, { role: "combobox", autocomplete: "off", "aria-autocomplete": "list" });
    this.#close();

    const options = { signal, capture: true };
    input.addEventListener(
      "input",
      () => input.matches(":focus") && this.#update(DEBOUNCE_MS),
      options,
    );
    input.addEventListener("click", () => this.#list.rows.length || this.#update(0), options);
    input.addEventListener("keydown", (event) => this.#press(event), options);
    input.addEventListener("blur", () => this.#close(), options);
    input.form?.addEventListener("submit", () => this.#searched(), options);
  }

  detach() {
    this.#close();
    this.#listeners.abort();
    for (const name of ATTRIBUTES.split(" ")) this.#input.removeAttribute(name);
    boxes.delete(this.#input);
  }

  /** The row that clears the history is not among them. */
  get #choices() {
    return this.#shown.length + this.#answer.items.length;
  }

  /** @param {string} typed */
  #url(typed) {
    const { root, request } = settingsOf(this.#input);
    return suggestUrl(root, typed, request);
  }

  /** @param {number} delay */
  async #update(delay) {
    const turn = ++this.#turn;
    const typed = this.#input.value;
    const url = this.#url(typed);
    this.#scope();
    this.#list.activate(-1);
    this.#answers.abortExcept(url);
    const cached = this.#answers.cached(url);
    if (!cached) await new Promise((resume) => setTimeout(resume, delay));
    if (turn !== this.#turn) return;
    const started = performance.now();
    const stale = setTimeout(() => turn === this.#turn && this.#show(NO_ANSWER), STALE_MS);
    const answer = cached ?? (await this.#answers.get(url).catch(() => undefined));
    clearTimeout(stale);
    if (turn !== this.#turn) return;
    const ms = performance.now() - started;
    this.#list.rewind();
    this.#show(answer ?? NO_ANSWER);
    this.#list.announce(labels.count(this.#choices));
    const detail = { typed, ms, cached: !!cached, failed: !answer, version: answer?.version };
    emit(this.#input, "answer", detail);
    (globalThis.requestIdleCallback ?? setTimeout)(() => turn === this.#turn && this.#prefetch());
  }

  /** It goes by the server's order, because the personal one would reveal the history. */
  #prefetch() {
    if (Reflect.get(navigator, "connection")?.saveData) return;
    const next = new Set();
    for (const { text, match, highlight } of this.#answer.suggestions) {
      const [letter] = text.slice(highlight[0]?.[1] ?? 0);
      if (letter && match === "prefix" && next.size < PREFETCHED) next.add(letter.toLowerCase());
    }
    for (const letter of next) {
      this.#answers.get(this.#url(this.#input.value + letter)).catch(() => {});
    }
  }

  /** @param {Answer} answer */
  #show(answer) {
    const active = this.#shown[this.#list.active];
    const history = this.history.list();
    const typed = this.#input.value;
    this.#answer = answer;
    this.#shown = withCategoryRows(
      rank(answer.suggestions, history, typed, settingsOf(this.#input).rows),
    );
    const rows = [...this.#shown.map(suggestionRow), ...answer.items.map(itemRow)];
    this.#list.fill(history.length && !typed ? [...rows, clearingRow()] : rows);
    this.#list.activate(
      this.#shown.findIndex((row) => row.text === active?.text && row.category === active.category),
    );
  }

  #close() {
    this.#turn++;
    this.#answers.abortExcept();
    this.#list.fill([]);
    this.#list.activate(-1);
    this.#list.announce("");
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key } = event;
    const { rows, active } = this.#list;
    const row = this.#shown[active];
    const onward = getComputedStyle(this.#input).direction === "rtl" ? "ArrowLeft" : "ArrowRight";
    // Safari ends a composition before the key that ended it, but marks that key with 229.
    if (event.isComposing || event.keyCode === 229) {
      if (key === "Enter") event.preventDefault();
    } else if (key === "ArrowDown" || key === "ArrowUp") {
      event.preventDefault();
      this.#move(key === "ArrowDown", event.altKey);
    } else if (key === "Enter") {
      if (active >= 0 && !row) {
        event.preventDefault();
        rows[active].click();
      } else if (row && !this.#choose(row)) event.preventDefault();
      else if (!this.#input.form) this.#searched();
    } else if (key === "Escape") {
      // A search input would clear itself, and that would open the list again.
      const clears = !rows.length && this.#input.type === "search" && this.#input.value;
      if (rows.length || clears) event.preventDefault();
      if (clears) this.#write("");
      this.#close();
    } else if (key === "Tab" && row) {
      this.#write(row.text);
    } else if (key === onward && row) {
      event.preventDefault();
      this.#copy(row);
    } else if ((key === "Delete" || (key === "Backspace" && event.shiftKey)) && row?.past) {
      event.preventDefault();
      this.#forget(row);
    } else if (/^(Arrow|Home|End)/.test(key)) {
      this.#list.activate(-1);
    }
  }

  /**
   * Up from the input passes over the row that clears, which Enter would then choose by accident.
   * @param {boolean} down
   * @param {boolean} onlyOpens
   */
  async #move(down, onlyOpens) {
    if (!this.#list.rows.length) {
      const turn = this.#turn + 1;
      await this.#update(0);
      if (onlyOpens || turn !== this.#turn) return;
    }
    const { rows, active } = this.#list;
    if (down) this.#list.activate(active + 1 < rows.length ? active + 1 : -1);
    else this.#list.activate((active < 0 ? this.#choices : active) - 1);
  }

  /**
   * @param {number} index
   * @param {MouseEvent} event
   */
  #click(index, event) {
    const row = this.#shown[index];
    const item = this.#answer.items[index - this.#shown.length];
    const target = /** @type {Element} */ (event.target);
    if (item) {
      this.#chooseItem(item, index, event);
    } else if (row && !target.matches(".prefixmill-remove, .prefixmill-fill")) {
      if (this.#choose(row)) this.#submit();
    } else {
      ignoreSecondTap(event);
      if (target.matches(".prefixmill-fill")) this.#copy(row);
      else this.#forget(row);
    }
  }

  /**
   * An item is a link, or else its title is searched for.
   * @param {Item} item
   * @param {number} index
   * @param {Event} click
   */
  #chooseItem(item, index, click) {
    this.#report(item.title, index);
    const allowed = emit(this.#input, "item", item);
    if (!allowed) click.preventDefault();
    if (allowed && !safeUrl(item.url)) {
      this.#write(item.title);
      this.#submit();
    } else {
      setTimeout(() => this.#close()); // A link is followed only while it is in the page.
    }
  }

  /**
   * @param {Suggestion} row
   * @returns {boolean} whether to search
   */
  #choose(row) {
    const index = this.#shown.indexOf(row);
    const { version } = this.#answer;
    const detail = { ...row, typed: this.#input.value, position: this.#position(index), version };
    if (!row.past) this.#report(row.text, index);
    const page = !row.category && safeUrl(row.url);
    if (page) {
      this.#close();
      if (emit(this.#input, "select", detail)) location.assign(page);
      return false;
    }
    this.#write(row.text);
    this.#scope(row.category);
    if (emit(this.#input, "select", detail)) return true;
    this.#searched();
    return false;
  }

  /**
   * A category's row has the position of its suggestion.
   * @param {number} index
   */
  #position(index) {
    return index + 1 - this.#shown.slice(0, index + 1).filter((row) => row.category).length;
  }

  /**
   * @param {string} text
   * @param {number} index
   */
  #report(text, index) {
    const { root, sendsPicks } = settingsOf(this.#input);
    const position = this.#position(index);
    if (sendsPicks) sendPick(root, { typed: this.#input.value, text, position });
  }

  #submit() {
    if (this.#input.form) this.#input.form.requestSubmit();
    else this.#searched();
  }

  /**
   * A category holds for one search, and the field then gets its value back.
   * @param {string} [category]
   */
  #scope(category) {
    this.#unscope?.();
    const { form } = this.#input;
    const name = settingsOf(this.#input).categoryField;
    this.#unscope = category && form && name ? fillField(form, name, category) : undefined;
  }

  /** @param {string} text */
  #write(text) {
    // The native setter and an event, so that frameworks notice.
    Reflect.set(HTMLInputElement.prototype, "value", text, this.#input);
    this.#input.dispatchEvent(new Event("input", { bubbles: true }));
    this.#close();
  }

  /**
   * Takes a row's text to go on typing from.
   * @param {Suggestion} row
   */
  #copy(row) {
    this.#write(row.text);
    this.#input.scrollLeft = this.#input.scrollWidth;
    this.#update(0);
  }

  /** @param {Suggestion} [row] none to clear the history */
  #forget(row) {
    for (const text of row?.wordsFrom ?? [row?.text]) this.history.remove(text);
    this.#show(this.#answer);
    this.#list.announce(`${labels.removed} ${labels.count(this.#choices)}`);
  }

  #searched() {
    this.history.add(this.#input.value);
    this.#close();
  }
}

/**
 * Gives an input its box, or returns the one it has.
 * @param {HTMLInputElement} input
 */
export function attach(input) {
  const box = boxes.get(input) ?? new Box(input);
  boxes.set(input, box);
  return box;
}
