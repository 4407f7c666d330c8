import assert from "node:assert/strict";
import { it } from "node:test";
import { rank } from "../../main/resources/web/prefixmill.js";

const DAY = 86_400_000;
const NOW = 1000 * DAY;
const served = (text, match = "prefix") => ({ text, match, highlight: [] });
const past = (text, count = 1, daysAgo = 0) => ({ text, count, time: NOW - daysAgo * DAY });
const FIFTY = Array.from({ length: 50 }, (_, i) => served(`item ${i}`));
const order = (...args) => rank(...args, 10, NOW).map(({ text }) => text);
const place = (history) => order(FIFTY, history, "i").indexOf("item 30");

it("keeps the server's order when nothing in the history matches", () => {
  assert.deepEqual(rank(FIFTY, [past("other")], "i", 10, NOW), FIFTY.slice(0, 10));
});

it("lifts a search further when it is frequent, recent, or part of a long history", () => {
  const old = place([past("item 30", 1, 90)]);
  assert.ok(old > 0);
  assert.ok(place([past("item 30", 4, 90)]) < old);
  assert.ok(place([past("item 30", 1, 0)]) < old);
  assert.ok(place([past("item 30", 1, 90), past("other", 30)]) < old);
});

it("leaves half of the list to everyone else", () => {
  const history = Array.from({ length: 100 }, (_, i) => past(`it is mine ${i}`));
  assert.equal(rank(FIFTY, history, "i", 10, NOW).filter((item) => item.past).length, 5);
});

it("keeps pins in their order, and a past guess below what was typed", () => {
  const pins = ["pin b", "pin a"].map((text) => ({ ...served(text), pinned: true }));
  const candidates = [...pins, served("pine"), served("pan", "typo")];
  const history = [past("pan", 50), past("pin a", 50), past("rolling pin", 50)];
  assert.deepEqual(order(candidates, history, "pin"), [
    "pin b",
    "pin a",
    "pine",
    "rolling pin",
    "pan",
  ]);
});

it("keeps composed rows where the server put them", () => {
  const composed = { ...served("pan lid"), composed: true };
  const [word, typo] = [served("lid pan", "word"), served("pin", "typo")];
  assert.deepEqual(order([word, composed, typo], [], "pan"), ["lid pan", "pan lid", "pin"]);
  assert.deepEqual(order([typo, composed], [], "pan"), ["pin", "pan lid"]);
});

it("does not repeat a suggestion that history spells another way", () => {
  assert.deepEqual(order([served("café table")], [past("CAFE  Table")], "c"), ["café table"]);
});

it("matches and highlights past searches across case, accents and word order", () => {
  const highlight = (text, typed) => rank([], [past(text)], typed, 10, NOW)[0]?.highlight;
  assert.deepEqual(highlight("Gießkanne", "giessk"), [[0, 5]]);
  assert.deepEqual(highlight("Crème pot", "creme "), [[0, 6]]);
  assert.deepEqual(highlight("🌱 seed tray", "tray se"), [
    [3, 5],
    [8, 12],
  ]);
  assert.deepEqual(highlight("🌱 seed", "🌱"), [[0, 2]]);
  assert.deepEqual(highlight("화분", "화부"), [[0, 2]]);
  assert.equal(highlight("seedling tray", "seed t"), undefined);
  assert.equal(highlight("hose", "hose hose"), undefined);
});
