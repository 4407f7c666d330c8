// The list's style sheet. A constructed one needs no exception in a Content-Security-Policy.

/** A screen that has room for fewer rows, and no mouse. */
export const PHONE = "(max-width: 480px), (pointer: coarse) and (max-height: 480px)";

const STYLES = `
.prefixmill-list { position: fixed; inset: 0 auto auto 0; z-index: 9999; box-sizing: border-box;
  margin: 0; padding: 6px; overflow: hidden auto; overscroll-behavior: contain;
  color-scheme: var(--prefixmill-scheme, var(--prefixmill-page)); font: var(--prefixmill-font, 1rem system-ui);
  color: var(--prefixmill-text, CanvasText); background: var(--prefixmill-background, Canvas);
  border: 1px solid var(--prefixmill-border, #8886); border-radius: var(--prefixmill-radius, 8px);
  box-shadow: 0 12px 32px #0002; }
.prefixmill-list > * { display: flex; align-items: center; gap: 8px; min-height: 38px;
  padding: 0 10px; border-radius: 6px; cursor: pointer; touch-action: manipulation; }
.prefixmill-list > :is(:hover, [aria-selected=true]) { background: var(--prefixmill-active, #8882); }
.prefixmill-list > [aria-selected=true] { outline: 1px solid var(--prefixmill-accent, Highlight); }
.prefixmill-content, .prefixmill-content > span { display: flex; flex-wrap: wrap; align-items: center; gap: 0 8px; }
.prefixmill-content { flex: 1; min-width: 0; padding-block: 3px; justify-content: space-between; }
.prefixmill-content > :empty { display: none; }
.prefixmill-list bdi { overflow-wrap: anywhere; }
.prefixmill-list small { font-size: .75em; white-space: nowrap; }
.prefixmill-list > .prefixmill-item { color: inherit; text-decoration: none; }
.prefixmill-list > .prefixmill-category { padding-inline-start: 26px; }
.prefixmill-item bdi small { display: block; white-space: normal; }
.prefixmill-item img { flex: none; width: 40px; height: 40px; margin-block: 4px; object-fit: contain; }
.prefixmill-list > :not(.prefixmill-item) + .prefixmill-item { margin-top: 6px;
  box-shadow: 0 -1px var(--prefixmill-border, #8886); border-radius: 0; }
.prefixmill-remove, .prefixmill-fill { flex: none; display: grid; place-items: center; align-self: stretch;
  width: 36px; margin-inline: 0 -8px; }
.prefixmill-remove::before { content: "×"; }
.prefixmill-fill::before { content: "\\2196\\fe0e"; opacity: .6; scale: var(--prefixmill-flip); }
.prefixmill-status { position: absolute; width: 1px; height: 1px; overflow: hidden;
  clip-path: inset(50%); }
@media (hover: hover) and (min-width: 481px) {
  :not(:hover, [aria-selected=true]) > .prefixmill-fill { opacity: 0; } }
@media (pointer: coarse) { .prefixmill-list > * { min-height: 44px; } }`;

/** @type {CSSStyleSheet | undefined} */
let sheet;

/** @param {HTMLElement} input */
export function addStyles(input) {
  if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(STYLES);
  const sheets = /** @type {Document} */ (input.getRootNode()).adoptedStyleSheets;
  if (!sheets.includes(sheet)) sheets.push(sheet);
}

/**
 * Whether a computed colour is dark, or nothing if it is mostly clear.
 * @param {string} colour
 */
function isDark(colour) {
  const [a, b, c, alpha = 1] = colour.match(/[\d.]+/g)?.map(Number) ?? [];
  const lightness = colour.startsWith("rgb") ? (a + b + c) / 765 : a > 1 ? a / 100 : a;
  return alpha < 0.5 ? undefined : lightness < 0.5;
}

/**
 * By the nearest background, or else by the page's text.
 * @param {Element | null} node
 */
export function isOnDark(node) {
  for (; node; node = node.parentElement ?? Reflect.get(node.getRootNode(), "host")) {
    const dark = isDark(getComputedStyle(node).backgroundColor);
    if (dark !== undefined) return dark;
  }
  return !isDark(getComputedStyle(document.body).color);
}
