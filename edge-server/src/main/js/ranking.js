// Blends the server's list with a visitor's history. Scores are on the scale of its likelihoods.
import { endOfKey, fold } from "./folding.js";
import { completeFrom, SMALL_WORD } from "./own-words.js";

/** @import {Search, Suggestion} from "./types.js" */

/**
 * @typedef {object} Row
 * @property {Suggestion} suggestion
 * @property {string} key
 * @property {number} score what the server's list gives it
 * @property {number} lift what the history adds
 */

/** @typedef {{search: Search, weight: number}} Weighed */

/**
 * What a search of weight 1 adds to a row that is all of it, or that finishes the typed word with
 * its ending or its word. A refinement gains a multiple of its own score. More for a whole search
 * would help repeats, at the cost of new searches.
 */
const LIFTS = { whole: 0.1, ending: 0.3, word: 0.1, refinement: 3 };
/** A word that is being typed says little until it has this many letters. */
const TELLING_LETTERS = 3;
const MINUTE = 60_000;
const KINDS = ["prefix", "word", "typo", "sound"];
const MAX_OWN_ROWS = 3;
const KEPT_SEARCHES = 2;
/** The words of older searches say too little about this one. */
const RECENT_SEARCHES = 10;

/** @type {(search: Search, now: number) => number} */
const freshness = ({ time }, now) => 0.5 ** (Math.max(0, now - time) / (30 * MINUTE));

/**
 * How likely a search is to matter now. It fades a little within the hour, and with each later search.
 * @type {(search: Search, later: number, now: number) => number}
 */
const recency = (search, later, now) =>
  (0.6 + 0.4 * freshness(search, now)) / (1 + later) + 0.05 * search.count;

/**
 * Each row scores at least as much as those below it, so that the server's order holds.
 * @param {Suggestion[]} suggestions
 * @returns {Row[]}
 */
function serverRows(suggestions) {
  const likelihoods = suggestions.map(({ likelihood }, i) => likelihood ?? 0.1 / (i + 1));
  return suggestions.map((suggestion, i) => ({
    suggestion,
    key: fold(suggestion.text),
    score: Math.max(...likelihoods.slice(i)),
    lift: 0,
  }));
}

/** @type {(text: string, typed: string) => Suggestion | undefined} */
function matchPast(text, typed) {
  if (fold(`${text} `).startsWith(typed)) {
    return { text, match: "prefix", highlight: typed ? [[0, endOfKey(text, 0, typed)]] : [] };
  }
  const words = [...text.matchAll(/\S+/g)];
  const highlight = [];
  for (const key of typed.match(/\S+ ?/g) ?? []) {
    const at = words.findIndex((word) => fold(`${word[0]} `).startsWith(key));
    if (at < 0) return undefined;
    const [{ index }] = words.splice(at, 1);
    highlight.push([index, endOfKey(text, index, key.trim())]);
  }
  return { text, match: "word", highlight: highlight.sort((a, b) => a[0] - b[0]) };
}

/**
 * Marks or adds the past searches that match. Half of the list is left to everyone else.
 * @type {(rows: Row[], searches: Weighed[], typed: string, limit: number) => void}
 */
function addPastSearches(rows, searches, typed, limit) {
  let lifts = limit / 2;
  for (const { search, weight } of [...searches].sort((a, b) => b.weight - a.weight)) {
    const key = fold(search.text);
    let row = rows.find((each) => each.key === key);
    if (!row) {
      const suggestion = matchPast(search.text, typed);
      if (!suggestion) continue;
      rows.push((row = { suggestion, key, score: 0, lift: 0 }));
    }
    row.suggestion = { ...row.suggestion, past: true };
    if (lifts-- > 0 && key !== typed.trim()) row.lift = LIFTS.whole * weight;
  }
}

/**
 * Lifts or adds the rows that finish the typed word as a recent search did.
 * @type {(rows: Row[], searches: Weighed[], typed: string) => void}
 */
function addOwnWords(rows, searches, typed) {
  const start = fold(typed);
  const letters = start.length - start.lastIndexOf(" ") - 1;
  const trust = Math.min(1, letters / TELLING_LETTERS);
  /** @type {Map<string, Row>} */
  const own = new Map();
  for (const { search, weight } of searches.slice(0, RECENT_SEARCHES)) {
    for (const { text, isEnding } of completeFrom(search, typed)) {
      const key = fold(text);
      const highlight = [[0, endOfKey(text, 0, start)]];
      /** @type {Suggestion} */
      const suggestion = { text, match: "prefix", highlight, past: true, wordsFrom: [] };
      const row = own.get(key) ?? { suggestion, key, score: 0, lift: 0 };
      row.lift += trust * weight * (isEnding ? LIFTS.ending : LIFTS.word);
      row.suggestion.wordsFrom?.push(search.text);
      own.set(key, row);
    }
  }
  // A part of a search adds nothing beside the whole.
  const isListed = (/** @type {string} */ text) => matchPast(text, start);
  // A new row stands below every real search that starts with the text, and then needs two letters.
  const searched = rows.filter(
    ({ suggestion, score }) => score && suggestion.match === "prefix" && !suggestion.composed,
  );
  const ceiling = 0.999 * Math.min(...searched.map(({ score }) => score));
  let room = searched.length && letters < 2 ? 0 : MAX_OWN_ROWS;
  for (const row of [...own.values()].sort((a, b) => b.lift - a.lift)) {
    const listed = rows.find((each) => each.key === row.key);
    if (listed && !listed.suggestion.past) listed.lift = row.lift;
    if (!listed && !row.suggestion.wordsFrom?.every(isListed) && room-- > 0) {
      rows.push({ ...row, lift: Math.min(row.lift, ceiling) });
    }
  }
}

/**
 * People refine what they just searched for, so a row gains if it goes on with a recent word.
 * @type {(rows: Row[], history: Search[], now: number) => void}
 */
function liftRefinements(rows, history, now) {
  for (const [later, search] of history.slice(0, RECENT_SEARCHES).entries()) {
    const weight = freshness(search, now) / (1 + later);
    const words = fold(search.text)
      .split(" ")
      .filter((word) => word.length >= TELLING_LETTERS && !SMALL_WORD.test(word));
    for (const row of rows.filter((each) => !each.suggestion.past)) {
      const shared = words.filter((word) => ` ${row.key} `.includes(` ${word} `)).length;
      if (shared) row.lift += (LIFTS.refinement * weight * row.score * shared) / words.length;
    }
  }
}

/**
 * Adds each row's lift to its score, but not so far that it passes a surer kind of match.
 * @param {Row[]} rows
 */
function applyLifts(rows) {
  let ceiling = Infinity;
  for (const kind of KINDS) {
    const ofKind = rows.filter((row) => row.suggestion.match === kind);
    for (const row of ofKind) {
      row.score = Math.max(row.score, Math.min(row.score + row.lift, ceiling));
    }
    for (const { suggestion, score } of ofKind) {
      if (!suggestion.composed && !suggestion.wordsFrom) ceiling = Math.min(ceiling, 0.999 * score);
    }
  }
}

/**
 * Blends the server's order with a history, which has the newest search first.
 * @param {Suggestion[]} suggestions
 * @param {Search[]} history
 * @param {string} typed
 * @returns {Suggestion[]}
 */
export function rank(suggestions, history, typed, limit = 10, now = Date.now()) {
  const rows = serverRows(suggestions);
  const searches = history.map((search, i) => ({ search, weight: recency(search, i, now) }));
  addPastSearches(rows, searches, fold(typed), limit);
  addOwnWords(rows, searches, typed);
  liftRefinements(rows, history, now);
  applyLifts(rows);
  const pins = rows.filter((row) => row.suggestion.pinned);
  const others = rows.filter((row) => !row.suggestion.pinned).sort((a, b) => b.score - a.score);
  const ordered = [...pins, ...others];
  // The newest searches that start with the text keep a place, though it be the last.
  const kept = history
    .slice(0, RECENT_SEARCHES)
    .map(({ text }) => fold(text))
    .flatMap((key) => rows.filter((row) => row.key === key))
    .filter((row) => row.suggestion.match === "prefix")
    .slice(0, Math.min(KEPT_SEARCHES, Math.ceil(limit / 5)));
  const rest = ordered.filter((row) => !kept.includes(row));
  const leftOut = rest.slice(Math.max(typed.trim() ? pins.length : 0, limit - kept.length));
  return ordered
    .filter((row) => !leftOut.includes(row))
    .slice(0, limit)
    .map((row) => row.suggestion);
}
