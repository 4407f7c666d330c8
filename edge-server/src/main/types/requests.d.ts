import type { Answer } from "./types.js";
export type SuggestOptions = {
    /**
     * the most suggestions, from 1 to 50; by default 10
     */
    limit?: number;
    /**
     * the context to rank by
     */
    context?: string;
    /**
     * how many items to list as well, up to 10
     */
    items?: number;
    /**
     * how many categories to give each suggestion, up to 3
     */
    categories?: number;
};
export type Pick = {
    typed: string;
    /**
     * the suggestion, or the item's title
     */
    text: string;
    /**
     * from 1
     */
    position: number;
};
/** @import {Answer} from "./types.js" */
/**
 * @typedef {object} SuggestOptions
 * @property {number} [limit] the most suggestions, from 1 to 50; by default 10
 * @property {string} [context] the context to rank by
 * @property {number} [items] how many items to list as well, up to 10
 * @property {number} [categories] how many categories to give each suggestion, up to 3
 */
/**
 * @typedef {object} Pick
 * @property {string} typed
 * @property {string} text the suggestion, or the item's title
 * @property {number} position from 1
 */
export declare const USUAL_LIMIT = 10;
export declare const MAX_LIMIT = 50;
/**
 * The address that a server's routes are relative to.
 * @param {string | URL} server
 */
export declare const rootOf: (server: string | URL) => string;
/** @type {(root: string, typed: string, options: SuggestOptions) => string} */
export declare const suggestUrl: (root: string, typed: string, options: SuggestOptions) => string;
/**
 * It outlives the page, and is not sent under Global Privacy Control.
 * @type {(root: string, pick: Pick) => void}
 */
export declare const sendPick: (root: string, pick: Pick) => void;
/** Answers by URL: cached, on their way, or fetched now. */
export declare class Answers {
    #private;
    /** @param {string} url */
    cached(url: string): Answer | undefined;
    /** @param {string} url */
    get(url: string): Promise<Answer>;
    /** @param {string} [wanted] */
    abortExcept(wanted?: string): void;
}
