import type { Search, Suggestion } from "./types.js";
export type Row = {
    suggestion: Suggestion;
    key: string;
    /**
     * what the server's list gives it
     */
    score: number;
    /**
     * what the history adds
     */
    lift: number;
};
export type Weighed = {
    search: Search;
    weight: number;
};
/**
 * Blends the server's order with a history, which has the newest search first.
 * @param {Suggestion[]} suggestions
 * @param {Search[]} history
 * @param {string} typed
 * @returns {Suggestion[]}
 */
export declare function rank(suggestions: Suggestion[], history: Search[], typed: string, limit?: number, now?: number): Suggestion[];
