import { SearchHistory } from "./history.js";
export declare class Box {
    #private;
    history: SearchHistory;
    /** @param {HTMLInputElement} input */
    constructor(input: HTMLInputElement);
    detach(): void;
}
/**
 * Gives an input its box, or returns the one it has.
 * @param {HTMLInputElement} input
 */
export declare function attach(input: HTMLInputElement): Box;
