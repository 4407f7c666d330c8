export type Answer = import("./types.js").Answer;
export type Suggestion = import("./types.js").Suggestion;
export type Item = import("./types.js").Item;
export type SuggestOptions = import("./requests.js").SuggestOptions;
export type Pick = import("./requests.js").Pick;
export type Client = {
    /**
     * rejects if the
     * server refuses the request or takes over five seconds
     */
    suggest: (typed: string, options?: SuggestOptions) => Promise<Answer>;
    /**
     * reports that a row was chosen
     */
    picked: (pick: Pick) => void;
};
/** @typedef {import("./types.js").Answer} Answer */
/** @typedef {import("./types.js").Suggestion} Suggestion */
/** @typedef {import("./types.js").Item} Item */
/** @typedef {import("./requests.js").SuggestOptions} SuggestOptions */
/** @typedef {import("./requests.js").Pick} Pick */
/**
 * @typedef {object} Client
 * @property {(typed: string, options?: SuggestOptions) => Promise<Answer>} suggest rejects if the
 *   server refuses the request or takes over five seconds
 * @property {(pick: Pick) => void} picked reports that a row was chosen
 */
/**
 * @param {string | URL} server
 * @returns {Client}
 */
export declare function createClient(server: string | URL): Client;
