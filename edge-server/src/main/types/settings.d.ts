/** @param {HTMLInputElement} input */
export declare function settingsOf({ dataset }: HTMLInputElement): {
    root: string;
    request: {
        limit: number;
        context: string | undefined;
        items: number;
        categories: number;
    };
    rows: number;
    categoryField: string | undefined;
    sendsPicks: boolean;
};
