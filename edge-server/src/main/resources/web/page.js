// The page at /: the search box, and the server's status.
import { attach } from "./prefixmill.js";

/**
 * @typedef {import("./prefixmill.js").Suggestion} Suggestion
 * @typedef {{version: string, ageSeconds: number, expired?: boolean}} Layer
 * @typedef {object} Status
 * @property {boolean} ready
 * @property {string | null} reason
 * @property {(Layer & {queries: number, items: number}) | null} base
 * @property {Layer | null} overlay
 * @property {Layer | null} rules
 * @property {string[]} contexts
 */

const REFRESH_MS = 5000;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const input = /** @type {HTMLInputElement} */ (byId("q"));
const picker = /** @type {HTMLSelectElement} */ (byId("context"));
const remember = /** @type {HTMLInputElement} */ (byId("remember"));
const { history } = attach(input);

/** False once /v1/status is known to be kept off this port. */
let statusIsPublic = true;

/** @type {(tag: string, textContent: string, className?: string) => HTMLElement} */
const element = (tag, textContent, className = "") =>
  Object.assign(document.createElement(tag), { textContent, className });

/**
 * Replaces children only when their text changes, so that a refresh keeps focus and selection.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} children
 */
function fill(parent, children) {
  const text = children.map((child) => child.textContent).join("");
  if (text !== parent.textContent) parent.replaceChildren(...children);
}

/** @param {string} text */
function type(text) {
  input.value = text;
  input.focus();
  input.dispatchEvent(new Event("input"));
}

/** @param {string} text */
function typeButton(text) {
  const button = element("button", text);
  button.addEventListener("click", () => type(text));
  return button;
}

/** @param {string} route @param {number} limit */
async function list(route, limit) {
  const query = new URLSearchParams({ q: "", limit: `${limit}`, context: picker.value });
  const reply = await fetch(`v1/${route}?${query}`, { cache: "no-cache" });
  /** @type {{trending?: Suggestion[], suggestions?: Suggestion[], error?: string}} */
  const { trending, suggestions = trending ?? [], error } = await reply.json();
  return { suggestions, error, version: reply.headers.get("Prefixmill-Version") };
}

/** @param {number} seconds */
function age(seconds) {
  if (seconds < 60) return "just now";
  const format = new Intl.RelativeTimeFormat("en");
  if (seconds < 3600) return format.format(-Math.floor(seconds / 60), "minute");
  if (seconds < 172_800) return format.format(-Math.floor(seconds / 3600), "hour");
  return format.format(-Math.floor(seconds / 86_400), "day");
}

/** @param {boolean} ready @param {string} text */
function showState(ready, text) {
  byId("state").classList.toggle("ready", ready);
  fill(byId("state"), [element("span", text)]);
}

/** @param {Status} status */
function showStatus({ ready, reason, base, overlay, rules, contexts }) {
  const queries = `Serving ${base?.queries.toLocaleString("en")} queries`;
  showState(ready, ready ? queries : `Not ready: ${reason}`);
  const rows = Object.entries({ Base: base, Overlay: overlay, Rules: rules }).flatMap(
    ([name, layer]) =>
      layer
        ? [
            element("dt", name),
            element("dd", layer.expired ? "expired" : age(layer.ageSeconds)),
            element("dd", layer.version, "version"),
          ]
        : [element("dt", name), element("dd", "none")],
  );
  fill(byId("versions"), rows);

  const chosen = picker.value;
  const names = [...contexts].sort((a, b) => a.localeCompare(b));
  fill(picker, [new Option("All contexts", ""), ...names.map((name) => new Option(name, name))]);
  picker.value = names.includes(chosen) ? chosen : "";
  picker.hidden = names.length === 0;
  input.dataset.prefixmillContext = picker.value;
  input.dataset.prefixmillItems = base?.items ? "3" : "0";
}

/**
 * Where the status is private, an answer's Prefixmill-Version header still names the layers.
 * @param {string} header
 */
function showVersions(header) {
  const rows = ["Base", "Overlay", "Rules"].flatMap((name) => {
    const versions = [...header.matchAll(new RegExp(`${name}=([^,]+)`, "gi"))];
    return [
      element("dt", name),
      element("dd", versions.length ? "live" : "none"),
      ...versions.map(([, version]) => element("dd", version, "version")),
    ];
  });
  fill(byId("versions"), rows);
}

/** Offers a prefix, a later word and a typo, all taken from this store's own top queries. */
async function showExamples() {
  const top = (await list("suggest", 20)).suggestions.filter((item) => !item.trending);
  const texts = top.map((item) => item.text.toLowerCase());
  const words = texts.map((text) => text.split(" ")[0]);
  const examples = [
    [...(texts[0] ?? "")].slice(0, 3).join(""),
    texts.map((text) => text.split(" ")[1]).find((word) => word?.length > 3),
    words.find((word) => /^\p{L}{6,}$/u.test(word))?.replace(/^(..)(.)(.)/u, "$1$3$2"),
  ].flatMap((text) => (text ? [typeButton(text)] : []));
  fill(byId("examples"), examples.length ? [element("span", "Try"), ...examples] : []);
}

async function refresh() {
  try {
    const trends = await list("trending", 5);
    const items = trends.suggestions.map(({ text }) => {
      const item = element("li", "");
      item.append(typeButton(text));
      return item;
    });
    fill(byId("trending"), items);
    byId("calm").hidden = items.length > 0;

    const reply = statusIsPublic ? await fetch("v1/status") : undefined;
    if (reply?.ok) {
      showStatus(await reply.json());
    } else {
      statusIsPublic &&= reply?.status !== 404;
      showState(!trends.error, trends.error ?? "Serving");
      showVersions(trends.version ?? "");
    }
    if (!byId("examples").hasChildNodes()) await showExamples();
  } catch {
    showState(false, "The server is not answering");
  }
}

input.addEventListener("prefixmill:answer", (event) => {
  const { ms, cached, failed } = /** @type {CustomEvent} */ (event).detail;
  byId("time").textContent = failed ? "" : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
  const origin = cached ? "from the box’s cache" : "round trip";
  byId("origin").textContent = failed ? "The server gave none." : origin;
});

byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  const text = input.value.trim();
  const category = new FormData(/** @type {HTMLFormElement} */ (event.target)).get("category");
  const scope = typeof category === "string" ? ` in ${category}` : "";
  byId("outcome").textContent =
    text && `Your site would now show its results for “${text}”${scope}.`;
});

picker.addEventListener("change", () => {
  input.dataset.prefixmillContext = picker.value;
  byId("examples").replaceChildren();
  refresh();
});

remember.checked = history.enabled;
remember.addEventListener("change", () => (history.enabled = remember.checked));
byId("clear").addEventListener("click", () => {
  history.remove();
  byId("outcome").textContent = "Your past searches are cleared.";
});

const snippet = `<script type="module" async src="${new URL("prefixmill.js", import.meta.url)}"></script>
<form action="/search">
  <input name="q" aria-label="Search" data-prefixmill>
</form>`;
byId("snippet").textContent = snippet;
byId("copy").addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(snippet);
    byId("copy").textContent = "Copied";
  } catch {
    // Only secure origins may write to the clipboard.
    getSelection()?.selectAllChildren(byId("snippet"));
    byId("copy").textContent = "Selected";
  }
  setTimeout(() => (byId("copy").textContent = "Copy"), 2000);
});

// A search from the browser's address bar arrives this way.
const asked = new URLSearchParams(location.search).get("q");
if (asked) type(asked);

refresh();
setInterval(() => document.hidden || refresh(), REFRESH_MS);
