import type { AutocompleteSource } from "@algolia/autocomplete-js";
import type { SuggestOptions } from "./requests.js";
import type { Item, Suggestion } from "./types.js";
export type Hit = (Suggestion | Item) & {
    text: string;
    objectID: string;
    position: number;
    typed: string;
    _highlightResult: Record<string, {
        value: string;
    }>;
};
export type SourceOptions = {
    /**
     * whether to report the rows that are chosen
     */
    picks?: boolean;
    /**
     * is called when a row
     * without a link is chosen
     */
    onSearch?: (text: string, category?: string) => void;
};
/**
 * Returns a source of suggestions, and one of items if any are asked for. They share one request.
 * @param {string | URL} server
 * @param {SuggestOptions & SourceOptions} [options]
 * @returns {AutocompleteSource<Hit>[]}
 */
export declare function createSources(server: string | URL, options?: SuggestOptions & SourceOptions): AutocompleteSource<Hit>[];
