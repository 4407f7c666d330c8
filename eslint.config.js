import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", "**/web/prefixmill.js"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-shadow": "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["edge-server/src/main/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Suggestions are other people's text: use textContent.",
        })),
      ],
    },
  },
  { files: ["benchmarks/**/*.js"], languageOptions: { globals: globals.node } },
  {
    // Tests run in Node, and hand functions to the browser.
    files: ["*/src/test/**/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
