// The list that pops up beside an input: where it stands, and which row is selected.
import { attempt, element, set } from "./dom.js";
import { labels } from "./labels.js";
import { addStyles, isOnDark } from "./styles.js";

const GAP = 6;
const LEAST_WIDTH = 280;
const LEAST_HEIGHT = 60;
/** A list stays below its input while it has this much room there, so that it seldom jumps. */
const AMPLE_HEIGHT = 240;
const DOUBLE_TAP_MS = 500;
const DOUBLE_TAP_PIXELS = 30;

let made = 0;

export class Listbox {
  #input;
  // A list with a scrollbar would otherwise take the focus on Tab, and lose it as it closes.
  #list = element("div", {
    class: "prefixmill-list",
    role: "listbox",
    popover: "manual",
    tabindex: "-1",
  });
  #status = element("div", { class: "prefixmill-status", role: "status" });
  /** The selected row, or -1. */
  active = -1;

  /**
   * @param {HTMLInputElement} input
   * @param {(index: number, click: MouseEvent) => void} onClick
   * @param {AbortSignal} signal removes the list from the page
   */
  constructor(input, onClick, signal) {
    const list = this.#list;
    this.#input = input;
    list.id = `prefixmill-${++made}`;
    set(input, { "aria-controls": list.id });
    const parent = input.closest("form") ?? (input.closest("label") ?? input).parentNode;
    parent?.append(list, this.#status);
    addStyles(input);

    const options = { signal, capture: true };
    for (const target of [window, window.visualViewport]) {
      for (const type of ["resize", "scroll"]) {
        target?.addEventListener(type, (event) => event.target === list || this.#place(), options);
      }
    }
    matchMedia("(prefers-color-scheme:dark)").addEventListener(
      "change",
      () => this.#tint(),
      options,
    );
    list.addEventListener("mousedown", (event) => event.preventDefault()); // Keeps the focus.
    list.addEventListener("click", (event) => {
      const index = this.rows.findIndex((row) => row.contains(/** @type {Node} */ (event.target)));
      if (index >= 0) onClick(index, event);
    });
    signal.addEventListener("abort", () => [list, this.#status].forEach((each) => each.remove()));
  }

  get rows() {
    return /** @type {HTMLElement[]} */ ([...this.#list.children]);
  }

  /** @param {HTMLElement[]} rows none to close it */
  fill(rows) {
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

  /** @param {number} index */
  activate(index) {
    const { rows } = this;
    this.active = index;
    rows.forEach((row, i) => set(row, { "aria-selected": `${i === index}` }));
    rows[index]?.scrollIntoView({ block: "nearest" });
    if (rows[index]) set(this.#input, { "aria-activedescendant": rows[index].id });
    else this.#input.removeAttribute("aria-activedescendant");
  }

  rewind() {
    this.#list.scrollTop = 0;
  }

  /** @param {string} text for screen readers */
  announce(text) {
    this.#status.textContent = text;
  }

  #tint() {
    this.#list.style.setProperty("--prefixmill-page", isOnDark(this.#status) ? "dark" : "light");
  }

  /** Keeps the list within what can be seen, which an on-screen keyboard makes smaller. */
  #place() {
    const list = this.#list;
    if (list.hidden) return;
    const { style } = list;
    const input = this.#input.getBoundingClientRect();
    const { offsetTop, height } = window.visualViewport ?? { offsetTop: 0, height: innerHeight };
    const room = document.documentElement.clientWidth;
    const width = Math.min(Math.max(input.width, LEAST_WIDTH), room);
    const { direction } = getComputedStyle(this.#input);
    Object.assign(style, {
      direction,
      textAlign: direction === "rtl" ? "right" : "left",
      width: `${width}px`,
    });
    style.setProperty("--prefixmill-flip", direction === "rtl" ? "-1 1" : "1");

    const below = offsetTop + height - input.bottom - 2 * GAP;
    const above = input.top - offsetTop - 2 * GAP;
    const opensUp = below < Math.min(above, AMPLE_HEIGHT);
    style.maxHeight = `${Math.max(LEAST_HEIGHT, opensUp ? above : below)}px`;

    // It moves from where it is, because outside the top layer its origin may be anywhere.
    const now = list.getBoundingClientRect();
    const top = opensUp ? input.top - GAP - now.height : input.bottom + GAP;
    const start = direction === "rtl" ? input.right - width : input.left;
    const left = Math.max(0, Math.min(start, room - width));
    style.top = `${(parseFloat(style.top) || 0) + top - now.top}px`;
    style.left = `${(parseFloat(style.left) || 0) + left - now.left}px`;
  }
}

/**
 * After a click that changes the rows, a second one would land on whatever has moved under it.
 * @param {MouseEvent} first
 */
export function ignoreSecondTap(first) {
  const listeners = new AbortController();
  setTimeout(() => listeners.abort(), DOUBLE_TAP_MS);
  const options = { capture: true, signal: listeners.signal };
  /** @param {MouseEvent} event */
  const swallow = (event) => {
    const distance = Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY);
    if (distance < DOUBLE_TAP_PIXELS) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
  addEventListener("mousedown", swallow, options);
  addEventListener("click", swallow, options);
  addEventListener("keydown", () => listeners.abort(), options);
}
