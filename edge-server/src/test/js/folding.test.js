// Compares the box's folding with the server's. SearchBoxIT.java writes the texts and their keys.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { fold } from "../../main/js/folding.js";

it("folds each text to the server's key", () => {
  const keys = Object.entries(JSON.parse(readFileSync(process.env.KEYS, "utf8")));
  assert.ok(keys.length > 10_000);
  const wrong = keys.filter(([text, key]) => fold(text).trimEnd() !== key);
  assert.deepEqual(wrong.slice(0, 40), [], `${wrong.length} texts differ`);
});
