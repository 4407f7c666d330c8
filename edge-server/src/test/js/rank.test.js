import assert from "node:assert/strict";
import { it } from "node:test";
import { rank } from "../../main/js/ranking.js";

const DAY = 86_400_000;
const NOW = 1000 * DAY;
const served = (text, match = "prefix") => ({ text, match, highlight: [] });
const past = (text, count = 1, daysAgo = 0) => ({ text, count, time: NOW - daysAgo * DAY });
const FIFTY = Array.from({ length: 50 }, (_, i) => served(`item ${i}`));
const order = (...args) => rank(...args, 10, NOW).map(({ text }) => text);
const EVEN = FIFTY.map((row, i) => ({ ...row, likelihood: 0.1 - 0.002 * i }));
const place = (history) =>
  rank(EVEN, history, "i", 50, NOW).findIndex(({ text }) => text === "item 30");

it("keeps the server's order when nothing in the history matches", () => {
  assert.deepEqual(rank(FIFTY, [past("other")], "i", 10, NOW), FIFTY.slice(0, 10));
});

it("lifts a search further when it is frequent or the last one", () => {
  const others = [past("one"), past("two")];
  const old = place([...others, past("item 30", 1, 90)]);
  assert.ok(old > 0 && old < 30);
  assert.ok(place([...others, past("item 30", 9, 90)]) < old);
  assert.ok(place([past("item 30", 1, 90), ...others]) < old);
});

it("weighs a past search against the server's likelihoods, and keeps the server's order", () => {
  const list = (...likelihoods) =>
    likelihoods.map((likelihood, i) => ({ ...served(`item ${i}`), likelihood }));
  const history = [past("it is mine", 1, 9)];
  assert.deepEqual(order(list(0.9, 0.001), history, "i"), ["item 0", "it is mine", "item 1"]);
  assert.deepEqual(order(list(0.001, 0.9), history, "i"), ["item 0", "item 1", "it is mine"]);
});

it("finishes the typed word from recent searches, in at most three rows", () => {
  const history = [past("bosch gsr 12v drill")];
  assert.deepEqual(rank([], history, "battery for gs", 10, NOW)[0], {
    text: "battery for gsr 12v drill",
    match: "prefix",
    highlight: [[0, 14]],
    past: true,
    wordsFrom: ["bosch gsr 12v drill"],
  });
  assert.deepEqual(order([], history, "drill bits gs"), ["drill bits gsr 12v", "drill bits gsr"]);
  assert.deepEqual(order([], history, "battery for "), []);
  const many = ["a", "b", "c", "d"].map((end) => past(`big gs${end} saw`));
  assert.equal(order([], many, "blade gs").length, 3);
});

it("puts the visitor's own words below what people really search for", () => {
  const [list, history] = [[served("garden border")], [past("bosch drill")]];
  assert.deepEqual(order(list, history, "garden b"), ["garden border"]);
  assert.deepEqual(order(list, history, "garden bo").slice(0, 2), [
    "garden border",
    "garden bosch drill",
  ]);
});

it("favours a row that goes on with a word of the last search, within the visit", () => {
  const list = [served("saw horse"), served("saw blade bosch")];
  assert.equal(order(list, [past("bosch drill")], "saw")[0], "saw blade bosch");
  assert.equal(order(list, [past("bosch drill", 1, 1)], "saw")[0], "saw horse");
});

it("always has the newest search in the empty box", () => {
  const pins = FIFTY.map((row) => ({ ...row, pinned: true }));
  const history = [past("newest", 1, 90), ...FIFTY.map(({ text }) => past(text, 99))];
  assert.ok(order(FIFTY, history, "").includes("newest"));
  assert.ok(order(pins, history, "").includes("newest"));
});

it("folds kana and Hangul as the server does", () => {
  assert.deepEqual(order([], [past("ホース")], "ほー"), ["ホース"]);
  assert.deepEqual(order([], [past("가나")], "간"), ["가나"]);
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
  assert.deepEqual(order([], [past("seedling tray")], "seed t"), ["seed tray"]);
  assert.equal(highlight("hose", "hose hose"), undefined);
});
