/** A screen that has room for fewer rows, and no mouse. */
export declare const PHONE = "(max-width: 480px), (pointer: coarse) and (max-height: 480px)";
/** @param {HTMLElement} input */
export declare function addStyles(input: HTMLElement): void;
/**
 * By the nearest background, or else by the page's text.
 * @param {Element | null} node
 */
export declare function isOnDark(node: Element | null): boolean;
