export declare class Listbox {
    #private;
    /** The selected row, or -1. */
    active: number;
    /**
     * @param {HTMLInputElement} input
     * @param {(index: number, click: MouseEvent) => void} onClick
     * @param {AbortSignal} signal removes the list from the page
     */
    constructor(input: HTMLInputElement, onClick: (index: number, click: MouseEvent) => void, signal: AbortSignal);
    get rows(): HTMLElement[];
    /** @param {HTMLElement[]} rows none to close it */
    fill(rows: HTMLElement[]): void;
    /** @param {number} index */
    activate(index: number): void;
    rewind(): void;
    /** @param {string} text for screen readers */
    announce(text: string): void;
}
/**
 * After a click that changes the rows, a second one would land on whatever has moved under it.
 * @param {MouseEvent} first
 */
export declare function ignoreSecondTap(first: MouseEvent): void;
