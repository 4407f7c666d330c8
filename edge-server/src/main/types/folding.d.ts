/**
 * One trailing space is kept, because it shows that the last word is finished.
 * @param {string} text
 */
export declare const fold: (text: string) => string;
/**
 * Where the part of a text ends that starts at an offset and folds to a key, or to more.
 * @param {string} text
 * @param {number} start
 * @param {string} key
 */
export declare function endOfKey(text: string, start: number, key: string): number;
