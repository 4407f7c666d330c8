import type { Suggestion } from "./types.js";
/** @import {Suggestion} from "./types.js" */
/**
 * Offers the first suggestion that has any categories in each of them too, straight after it.
 * Rows from the history may have passed it, and they have none.
 * @param {Suggestion[]} rows
 * @returns {Suggestion[]}
 */
export declare function withCategoryRows(rows: Suggestion[]): Suggestion[];
/**
 * Puts a category into a form's field, which is added if there is none. Returns what undoes that.
 * @param {HTMLFormElement} form
 * @param {string} name
 * @param {string} category
 * @returns {() => void}
 */
export declare function fillField(form: HTMLFormElement, name: string, category: string): () => void;
