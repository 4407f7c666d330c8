// Sources for Algolia's autocomplete-js, so that a site can keep the front end that it has.
import { withCategoryRows } from "./categories.js";
import { createClient } from "./client.js";
import { safeUrl } from "./dom.js";
import { labels } from "./labels.js";

/** @import {AutocompleteSource} from "@algolia/autocomplete-js" */
/** @import {SuggestOptions} from "./requests.js" */
/** @import {Item, Suggestion} from "./types.js" */

/**
 * A row as autocomplete-js gets it. An item's title is also its `text`.
 * @typedef {(Suggestion | Item) & {
 *   text: string,
 *   objectID: string,
 *   position: number,
 *   typed: string,
 *   _highlightResult: Record<string, {value: string}>,
 * }} Hit
 */

/**
 * @typedef {object} SourceOptions
 * @property {boolean} [picks] whether to report the rows that are chosen
 * @property {(text: string, category?: string) => void} [onSearch] is called when a row
 *   without a link is chosen
 */

/** @type {(text: string, highlight: number[][]) => {value: string}} */
const tagged = (text, highlight) => ({
  value: highlight.reduceRight(
    (rest, [start, end]) =>
      `${rest.slice(0, start)}__aa-highlight__${rest.slice(start, end)}__/aa-highlight__${rest.slice(end)}`,
    text,
  ),
});

/** @param {Hit} hit */
const linkOf = (hit) => ("title" in hit || !hit.category ? safeUrl(hit.url) : undefined);

/** @type {AutocompleteSource<Hit>["templates"]["item"]} */
const template = ({ item: hit, components, html }) => {
  const isItem = "title" in hit;
  const image = isItem && safeUrl(hit.image);
  const details = isItem
    ? [hit.brand, hit.category, hit.price].filter(Boolean).join(" · ")
    : hit.category && labels.category(hit.category);
  const content = html`<div class="aa-ItemContent">
    ${
      image &&
      html`<div class="aa-ItemIcon aa-ItemIcon--picture">
        <img src=${image} alt="" referrerpolicy="no-referrer" />
      </div>`
    }
    <div class="aa-ItemContentBody">
      <div class="aa-ItemContentTitle">${components.Highlight({ hit, attribute: "text" })}</div>
      ${details && html`<div class="aa-ItemContentDescription">${details}</div>`}
    </div>
  </div>`;
  return linkOf(hit)
    ? html`<a class="aa-ItemLink" href=${linkOf(hit)}>${content}</a>`
    : html`<div class="aa-ItemWrapper">${content}</div>`;
};

/**
 * Returns a source of suggestions, and one of items if any are asked for. They share one request.
 * @param {string | URL} server
 * @param {SuggestOptions & SourceOptions} [options]
 * @returns {AutocompleteSource<Hit>[]}
 */
export function createSources(server, options = {}) {
  const client = createClient(server);

  /** @type {(typed: string) => Promise<Hit[]>} */
  const hits = async (typed) => {
    // Without the server, the box goes on as a plain input.
    const answer = await client.suggest(typed, options).catch(() => undefined);
    let position = 0;
    return [...withCategoryRows(answer?.suggestions ?? []), ...(answer?.items ?? [])].map(
      (row, i) => {
        const text = "title" in row ? row.title : row.text;
        const marked = tagged(text, row.highlight);
        position += "title" in row || !row.category ? 1 : 0;
        const _highlightResult = { text: marked, ...("title" in row && { title: marked }) };
        return { ...row, text, objectID: `${i}`, position, typed, _highlightResult };
      },
    );
  };

  /** @type {(sourceId: string, ofItems: boolean) => AutocompleteSource<Hit>} */
  const source = (sourceId, ofItems) => ({
    sourceId,
    getItems: async ({ query }) => (await hits(query)).filter((hit) => "title" in hit === ofItems),
    getItemInputValue: ({ item, state }) => (linkOf(item) ? state.query : item.text),
    getItemUrl: ({ item }) => linkOf(item),
    onSelect({ item }) {
      if (options.picks) client.picked(item);
      if (!linkOf(item)) options.onSearch?.(item.text, "title" in item ? undefined : item.category);
    },
    templates: { item: template },
  });

  const suggestions = source("prefixmill-suggestions", false);
  return options.items ? [suggestions, source("prefixmill-items", true)] : [suggestions];
}
