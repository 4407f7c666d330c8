// Measures what the search box's own rank() gains for people who search again.
//
//   node benchmarks/src/main/js/personal-ranking.js LOG.csv FROM [FROM...]
//
// For each FROM (an ISO time, in rising order) it compiles a base of the log before that time, and
// replays the searches from then until the next FROM. A history holds only its user's earlier
// searches. The log has a header, then unquoted user, query and UTC time columns.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { rank } from "../../../../edge-server/src/main/js/ranking.js";

const LAUNCHER = fileURLToPath(new URL("../../../../prefixmill", import.meta.url));
const VISIT_MS = 30 * 60_000;

const normal = (text) => text.toLowerCase().replace(/\s+/g, " ").trim();
const prefixes = (text) => [...text].slice(1).map((_, i) => [...text].slice(0, i + 1).join(""));

/** The log's searches, oldest first. Rows alike in user, query and time are one search. */
function readLog(path) {
  const lines = new Set(readFileSync(path, "utf8").trim().split(/\r?\n/).slice(1));
  const searches = [...lines].map((line) => {
    const [user, ...rest] = line.split(",");
    const time = Date.parse(`${rest.pop().replace(" ", "T").replace(/Z$/, "")}Z`);
    if (Number.isNaN(time)) throw new Error(`Expected user,query,time but found: ${line}`);
    const text = rest.join(",").replace(/^"(.*)"$/, (_, inner) => inner.replaceAll('""', '"'));
    return { user, text: normal(text), time };
  });
  return searches.filter(({ text }) => [...text].length > 1).sort((a, b) => a.time - b.time);
}

/** The searches that have a history, each with the one that the box would then hold. */
function withHistories(searches) {
  const histories = new Map();
  return searches.flatMap(({ user, text, time }) => {
    const history = histories.get(user) ?? [];
    const count = 1 + (history.find((old) => old.text === text)?.count ?? 0);
    const others = history.filter((old) => old.text !== text);
    histories.set(user, [{ text, count, time }, ...others].slice(0, 100));
    return history.length && history[0].time < time ? [{ text, time, history }] : [];
  });
}

/** The server's list for each prefix, from a base that ends at `from`. */
function candidates(log, from, typed) {
  const store = mkdtempSync(join(tmpdir(), "personal-ranking-"));
  const run = (args, input) =>
    execFileSync(LAUNCHER, [...args, "--store", store], { input, maxBuffer: 1 << 30 }).toString();
  try {
    run(["compile", log, "--as-of", from]);
    const replies = run(["query", "--json"], `${typed.join("\n")}\n`);
    const lines = replies.trim().split("\n");
    if (lines.length !== typed.length) throw new Error("Expected one reply for each prefix.");
    return new Map(lines.map((line, i) => [typed[i], JSON.parse(line).suggestions]));
  } finally {
    rmSync(store, { recursive: true });
  }
}

/** The mean reciprocal rank of a search in the top 10, over every proper prefix of it. */
function reciprocalRank({ text, time }, history, answers) {
  const places = prefixes(text).map((typed) =>
    rank(answers.get(typed), history, typed, 10, time).findIndex((s) => normal(s.text) === text),
  );
  return mean(places.map((place) => (place < 0 ? 0 : 1 / (place + 1))));
}

function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

const [log, ...splits] = process.argv.slice(2);
if (!splits.length || splits.some((from) => Number.isNaN(Date.parse(from)))) {
  console.error("Name a log and one or more times, such as: searches.csv 2011-10-01T00:00:00Z");
  process.exit(2);
}
const searches = withHistories(readLog(log));
const scores = splits.flatMap((from, i) => {
  const until = i + 1 < splits.length ? Date.parse(splits[i + 1]) : Infinity;
  const tested = searches.filter(({ time }) => time >= Date.parse(from) && time < until);
  const answers = candidates(log, from, [...new Set(tested.flatMap(({ text }) => prefixes(text)))]);
  return tested.map((search) => ({
    laterVisit: search.time - search.history[0].time >= VISIT_MS,
    repeat: search.history.some(({ text }) => text === search.text),
    global: reciprocalRank(search, [], answers),
    personal: reciprocalRank(search, search.history, answers),
  }));
});

console.log("| Searches with a history | Count | Global MRR | Personal MRR |\n|---|---|---|---|");
for (const [name, rows] of Object.entries({
  All: scores,
  "30 minutes or more after the user's last": scores.filter((row) => row.laterVisit),
  "Repeating one of their own": scores.filter((row) => row.repeat),
  "New to that user": scores.filter((row) => !row.repeat),
})) {
  const mrr = (order) => mean(rows.map((row) => row[order])).toFixed(3);
  console.log(`| ${name} | ${rows.length} | ${mrr("global")} | ${mrr("personal")} |`);
}
