import type { Search } from "./types.js";
/** Past searches, newest first: the site's if it supplies them, or else the browser's. */
export declare class SearchHistory {
    #private;
    /** @param {HTMLInputElement} input */
    constructor(input: HTMLInputElement);
    get enabled(): boolean;
    set enabled(on: boolean);
    /** @param {(string | {text: string, count?: number, time?: number | string | Date})[] | null} entries */
    supply(entries: (string | {
        text: string;
        count?: number;
        time?: number | string | Date;
    })[] | null): void;
    list(): Search[];
    /** @param {string} text */
    add(text: string): void;
    /** @param {string} [text] all of them if left out */
    remove(text?: string): void;
}
