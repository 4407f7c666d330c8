import type { Search } from "./types.js";
export type OwnCompletion = {
    /**
     * the typed words before the last, and then the visitor's own
     */
    text: string;
    /**
     * whether it goes on to the end of the search
     */
    isEnding: boolean;
};
/** @import {Search} from "./types.js" */
/**
 * @typedef {object} OwnCompletion
 * @property {string} text the typed words before the last, and then the visitor's own
 * @property {boolean} isEnding whether it goes on to the end of the search
 */
/** No row ends on one of these. A search box has no room for the server's whole list. */
export declare const SMALL_WORD: RegExp;
/**
 * @param {Search} search
 * @param {string} typed
 * @returns {OwnCompletion[]}
 */
export declare function completeFrom(search: Search, typed: string): OwnCompletion[];
