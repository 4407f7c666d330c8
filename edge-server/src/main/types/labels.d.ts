/** What the box says. Assign to these to translate it. */
export declare const labels: {
    list: string;
    trending: string;
    corrected: string;
    past: string;
    own: string;
    fill: string;
    remove: string;
    removed: string;
    clear: string;
    category: (/** @type {string} */ name: string) => string;
    count: (/** @type {number} */ n: number) => string;
};
