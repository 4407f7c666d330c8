// The parts of a browser test: a real server, a relay that watches it, a site and a browser.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import axe from "axe-core";
import { chromium, firefox } from "playwright-core";

const DEADLINE_MS = 60_000;

/** Waits until `read` gives `expected`, and fails with the difference if it never does. */
export async function eventually(read, expected = true) {
  const deadline = Date.now() + DEADLINE_MS;
  while (!isDeepStrictEqual(await read(), expected) && Date.now() < deadline) await pause(20);
  assert.deepEqual(await read(), expected);
}

/** Starts FixtureServer.java, which lives as long as its standard input. */
export async function startServer(...args) {
  const command = ["-XX:TieredStopAtLevel=1", "dev.prefixmill.server.page.FixtureServer", ...args];
  const java = spawn(process.env.JAVA, command, { stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(java, "exit");
  const { value: url } = await createInterface(java.stdout)[Symbol.asyncIterator]().next();
  assert.ok(url, "the server did not start");
  return { url, stop: () => (java.stdin.end(), exited) };
}

const IN_FIREFOX = Boolean(process.env.FIREFOX);

/** The options of a test that needs what Playwright can do only with Chromium. */
export const needs = (what) => ({ skip: IN_FIREFOX && `Firefox cannot be driven to ${what}` });

export function startBrowser() {
  if (IN_FIREFOX) {
    // This channel drives an unpatched Firefox, and turns off its updates and telemetry.
    return firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX });
  }
  return chromium.launch({
    executablePath: process.env.CHROMIUM,
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

export async function listen(t, handler) {
  const server = http.createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Passes requests on to `origin`, noting each, and holding back those that a test names. */
export async function startRelay(t, origin) {
  const gates = new Map();
  const relay = {
    requests: [],
    /** Replaces headers of the replies. */
    headers: {},
    asked: (q) => relay.requests.filter((request) => request.q === q),
    /** Holds the answer to `q` until the returned function is called. */
    hold(q) {
      let release;
      gates.set(q, new Promise((resolve) => (release = resolve)));
      return release;
    },
  };
  relay.url = await listen(t, async (request, response) => {
    const url = new URL(request.url, origin);
    const { method, headers } = request;
    const noted = { ...Object.fromEntries(url.searchParams), method, headers };
    relay.requests.push(noted);
    response.on("close", () => (noted.aborted = !response.writableEnded));
    await gates.get(noted.q);
    http
      .get(url, (reply) => {
        response.writeHead(reply.statusCode, { ...reply.headers, ...relay.headers });
        reply.pipe(response);
      })
      .on("error", () => response.destroy());
  });
  return relay;
}

/** Someone else's site, on another origin, with a cookie and the strictest policy that can work. */
export function startSite(t, server, { attributes = "", dir = "ltr" }) {
  const policy = `default-src 'none'; script-src ${server}; connect-src ${server}; img-src 'self';
    require-trusted-types-for 'script'`;
  return listen(t, (request, response) => {
    response.writeHead(200, {
      "Content-Type": "text/html; charset=utf-8",
      "Content-Security-Policy": policy.replace(/\s+/g, " "),
      "Set-Cookie": "account=7",
    });
    response.end(`<!doctype html><html lang="en" dir="${dir}"><title>Shop</title>
      <meta name="viewport" content="width=device-width">
      <script type="module" async src="${server}/prefixmill.js"></script>
      <main><h1>Shop</h1><form action="/results">
        <label>Find <input name="q" data-prefixmill ${attributes}></label><button>Go</button>
      </form></main>`);
  });
}

/** A new visitor's tab. Its test fails on any uncaught error or breach of a page's policy. */
export async function openTab(t, browser, url, { device = {}, init } = {}) {
  const context = await browser.newContext(device);
  const page = await context.newPage();
  page.setDefaultTimeout(DEADLINE_MS);
  const faults = [];
  page.on("pageerror", ({ message }) => {
    // Firefox reports a failed request like this, though no script has thrown.
    if (!/CORS request did not succeed|Loading failed for the module/.test(message))
      faults.push(message);
  });
  page.on("console", (message) => {
    if (/Content.Security.Policy|Trusted/.test(message.text())) faults.push(message.text());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.addInitScript(() => {
    window.answers = [];
    addEventListener("prefixmill:answer", (event) => window.answers.push(event.detail));
  });
  if (init) await page.addInitScript(init);
  await page.goto(url);

  const input = page.locator("input[name=q]");
  const tab = {
    page,
    input,
    press: (key) => page.keyboard.press(key),
    row: (text) => page.locator(".prefixmill-list [role=option]", { hasText: text }),
    texts: () => page.locator(".prefixmill-list bdi").allTextContents(),
    answers: () => page.evaluate(() => window.answers),
    searched: () => new URL(page.url()).searchParams.get("q"),
    /** Replaces the input's text, waits for its answer and returns the list. */
    async type(text) {
      await page.evaluate(() => (window.answers = []));
      await input.fill(text);
      await eventually(async () => (await tab.answers()).at(-1)?.typed, text);
      return tab.texts();
    },
    /** Does what submits the form, and waits for the next page. */
    submit: (action) => Promise.all([page.waitForEvent("load"), action()]),
    async search(text) {
      await input.fill(text);
      await tab.submit(() => tab.press("Enter"));
    },
    /** Lets everything that was waiting for an idle moment run. */
    idle: () => page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve))),
    async violations() {
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
      return violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html)}`);
    },
  };
  return tab;
}
