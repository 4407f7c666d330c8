/**
 * Storage may be forbidden, full or garbled, and a browser may be old. Search goes on regardless.
 * @type {<T>(action: () => T) => T | undefined}
 */
export declare const attempt: <T>(action: () => T) => T | undefined;
/**
 * Returns false if the page cancels the event.
 * @type {(input: HTMLElement, name: string, detail: object) => boolean}
 */
export declare const emit: (input: HTMLElement, name: string, detail: object) => boolean;
/** @type {(target: Element, attributes: Record<string, string>) => void} */
export declare const set: (target: Element, attributes: Record<string, string>) => void;
/** @type {(tag: string, attributes: Record<string, string>, ...children: (Node | string)[]) => HTMLElement} */
export declare const element: (tag: string, attributes: Record<string, string>, ...children: (Node | string)[]) => HTMLElement;
/**
 * The server refuses other schemes, but the page need not trust it.
 * @param {string | null | undefined} url
 */
export declare const safeUrl: (url: string | null | undefined) => string | undefined;
