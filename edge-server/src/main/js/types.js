// The shapes that the server sends, and that the modules share.

/**
 * @typedef {object} Suggestion
 * @property {string} text
 * @property {string} match `prefix`, `word`, `typo` or `sound`
 * @property {number[][]} highlight the start and end of each typed part of the text
 * @property {number} [score]
 * @property {number} [likelihood] from 0 to 1; a 1.1.0 server sends none
 * @property {boolean} [trending]
 * @property {boolean} [pinned]
 * @property {string} [url] the page that a pin leads to
 * @property {boolean} [composed]
 * @property {{name: string}[]} [categories]
 * @property {string} [category] on a row that searches in one of them
 * @property {boolean} [past] whether it comes from the visitor's history
 * @property {string[]} [wordsFrom] the past searches whose words complete it, if it is none of them
 */

/**
 * @typedef {object} Item a row of the catalogue
 * @property {string | null} id
 * @property {string} title
 * @property {string | null} url
 * @property {string | null} image
 * @property {string | null} [brand]
 * @property {string | null} [price]
 * @property {string | null} [category]
 * @property {number[][]} highlight
 */

/** @typedef {{suggestions: Suggestion[], items: Item[], version: string | null}} Answer */

/** @typedef {{text: string, count: number, time: number}} Search */

export {};
