// Completes the word that is being typed from the words and endings of recent searches.
import { fold } from "./folding.js";

/** @import {Search} from "./types.js" */

/**
 * @typedef {object} OwnCompletion
 * @property {string} text the typed words before the last, and then the visitor's own
 * @property {boolean} isEnding whether it goes on to the end of the search
 */

/** No row ends on one of these. A search box has no room for the server's whole list. */
export const SMALL_WORD =
  /^(.|an|and|at|by|for|from|in|of|on|or|the|to|with|de|la|el|der|und|fur|mit)$/u;

/**
 * @param {Search} search
 * @param {string} typed
 * @returns {OwnCompletion[]}
 */
export function completeFrom(search, typed) {
  const [, head, last] = /^(.*?)(\S*)$/su.exec(typed.trimStart()) ?? [];
  const start = fold(last);
  const before = fold(head).split(" ");
  const words = search.text.split(/\s+/);
  const keys = words.map(fold);
  return keys.flatMap((key, at) => {
    if (!start || !key.startsWith(start) || before.includes(key)) return [];
    // An ending stops short of a word that has been typed already.
    let end = at + 1;
    while (end < keys.length && (SMALL_WORD.test(keys[end]) || !before.includes(keys[end]))) end++;
    while (end > at && SMALL_WORD.test(keys[end - 1]) && !/\d/.test(keys[end - 1])) end--;
    const found = [];
    if (end > at + 1) found.push({ text: head + words.slice(at, end).join(" "), isEnding: true });
    if (key !== start && !SMALL_WORD.test(key)) {
      found.push({ text: head + words[at], isEnding: end === at + 1 });
    }
    return found;
  });
}
