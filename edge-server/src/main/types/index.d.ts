import { attach } from "./combobox.js";
export { attach };
export { labels } from "./labels.js";
export { rank } from "./ranking.js";
export type Box = import("./combobox.js").Box;
export type Suggestion = import("./types.js").Suggestion;
export type Item = import("./types.js").Item;
export type Search = import("./types.js").Search;
