import type { Item, Suggestion } from "./types.js";
/** @param {Item} item */
export declare function itemRow({ title, url, image, brand, price, category, highlight }: Item): HTMLElement;
/** @param {Suggestion} suggestion */
export declare function suggestionRow({ text, highlight, match, trending, past, wordsFrom, category }: Suggestion): HTMLElement;
export declare const clearingRow: () => HTMLElement;
