// Packs the npm package, and uses it from a scratch project as the manual shows.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, it } from "node:test";
import { build } from "esbuild";
import { eventually, listen, openTab, startBrowser, startRelay, startServer } from "./rig.js";

const ROOT = resolve(import.meta.dirname, "../../../..");
const MANUAL = readFileSync(join(ROOT, "docs/reference/javascript-api.md"), "utf8");
const project = mkdtempSync(join(process.env.STORES, "project"));
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8" });

const packed = run(ROOT, "npm", "pack", "--silent", "--pack-destination", project).trim();
const installed = join(project, "node_modules/prefixmill");
mkdirSync(installed, { recursive: true });
run(installed, "tar", "-xzf", join(project, packed), "--strip-components=1");
symlinkSync(join(ROOT, "node_modules/@algolia"), join(project, "node_modules/@algolia"));
writeFileSync(join(project, "package.json"), '{"type": "module"}');

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
after(() => Promise.all([browser.close(), server.stop()]));

/** The manual's example that imports a module, with a server's address put in. */
const example = (module, url) =>
  [...MANUAL.matchAll(/```js\n(.*?)```/gs)]
    .map(([, code]) => code)
    .find((code) => code.includes(`from "${module}"`))
    .replaceAll("https://suggest.example.com", url);

async function open(t, markup, contents) {
  const stdin = { contents, resolveDir: project };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  const site = await listen(t, (request, response) => {
    const script = request.url === "/app.js";
    response.writeHead(200, { "Content-Type": script ? "text/javascript" : "text/html" });
    response.end(
      script ? outputFiles[0].text : `${markup}<script type="module" src="/app.js"></script>`,
    );
  });
  return openTab(t, browser, site);
}

it("has types that accept the manual's examples and refuse a misuse", () => {
  const files = {
    "client.ts": example("prefixmill/client", server.url),
    "sources.ts": example("prefixmill/autocomplete", server.url),
    "box.ts": `import { attach, rank, type Suggestion } from "prefixmill";
      import { createClient } from "prefixmill/client";
      const box = attach(document.createElement("input"));
      export const rows: Suggestion[] = rank([], box.history.list(), "gar");
      // @ts-expect-error
      attach("#q");
      // @ts-expect-error
      createClient("/").suggest("gar", { limit: "ten" });`,
  };
  for (const [name, code] of Object.entries(files)) writeFileSync(join(project, name), code);
  const options = "--noEmit --strict --skipLibCheck --module nodenext --target es2023".split(" ");
  const tsc = join(ROOT, "node_modules/.bin/tsc");
  assert.equal(run(project, tsc, ...options, ...Object.keys(files)), "");
});

it("has its licence, and the notices of what it works with", () => {
  assert.match(readFileSync(join(installed, "LICENSE"), "utf8"), /Apache License/);
  const notices = readFileSync(
    join(installed, "edge-server/src/main/js/THIRD-PARTY-NOTICES.txt"),
    "utf8",
  );
  assert.match(notices, /^@algolia\/autocomplete-js \(MIT\)$/m);
});

it("gets no notices with a library whose licence is unknown", () => {
  const other = mkdtempSync(join(process.env.STORES, "unlicensed"));
  writeFileSync(join(other, "package.json"), '{"dependencies": {"mystery": "1"}}');
  writeFileSync(join(other, "package-lock.json"), '{"packages": {"node_modules/mystery": {}}}');
  const script = join(ROOT, "edge-server/src/build/js/notices.js");
  assert.throws(
    () => execFileSync(process.execPath, [script], { cwd: other, stdio: "pipe" }),
    /mystery has no known licence/,
  );
});

it("has a client that runs in Node.js", () => {
  writeFileSync(join(project, "client.js"), example("prefixmill/client", server.url));
  assert.match(run(project, process.execPath, "client.js"), /^garden hose\n/);
});

it("has the box", async (t) => {
  const markup = `<form><input name="q" data-prefixmill="${server.url}"></form>`;
  const tab = await open(t, markup, 'import "prefixmill";');
  assert.equal((await tab.type("gar"))[0], "garden hose");
});

it("gives autocomplete-js highlights, items and categories from one GET", async (t) => {
  const relay = await startRelay(t, server.url);
  // Without this part of its theme, autocomplete-js takes every screen for a phone's.
  const theme = "<style>:root { --aa-detached-media-query: (max-width: 680px) }</style>";
  const tab = await open(
    t,
    `${theme}<div id="search"></div>`,
    example("prefixmill/autocomplete", relay.url),
  );
  const input = tab.page.locator(".aa-Input");
  const row = (text) => tab.page.locator(".aa-Item", { hasText: text });

  await input.fill("gar");
  assert.equal(await row("garden shed").locator("mark").textContent(), "gar");
  assert.equal(await row("Garden <b>Hose</b>").locator("a").getAttribute("href"), "/p/1");
  assert.equal(await row("Garden Fork").locator("a").count(), 0);
  assert.deepEqual(
    relay.asked("gar").map(({ method, headers }) => [method, headers.cookie]),
    [["GET", undefined]],
  );

  await input.fill("lawn");
  await tab.submit(() => row("in Machines").click());
  assert.equal(new URL(tab.page.url()).search, "?q=lawn+mower&category=Machines");
  await eventually(() => relay.requests.find(({ position }) => position)?.text, "lawn mower");
});
