// The types of prefixmill.js, which `npm run bundle` makes from the modules of the search box.
export * from "../../js/index.js";
