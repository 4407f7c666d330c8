import assert from "node:assert/strict";
import { it } from "node:test";
import { eventually, startServer } from "./rig.js";

/** Sets the page's clock, and says whether "gar" then comes from the box's cache. */
async function cachedAt(tab, seconds) {
  await tab.page.evaluate((ms) => (Date.now = () => ms), seconds * 1000);
  await tab.type("9");
  await tab.type("gar");
  return (await tab.answers()).at(-1).cached;
}

export function fetching(visit) {
  it("asks once for a burst of keys, with no cookie, referrer or preflight", async (t) => {
    const tab = await visit(t);
    await tab.input.focus();
    await tab.input.evaluate(() => {
      for (const letter of "law") document.execCommand("insertText", false, letter);
    });
    await eventually(async () => (await tab.texts())[0], "lawn mower");

    assert.deepEqual([...tab.relay.asked("l"), ...tab.relay.asked("la")], []);
    const [{ headers, limit }] = tab.relay.asked("law");
    assert.deepEqual([headers.cookie, headers.referer, limit], [undefined, undefined, "10"]);
    assert.ok(tab.relay.requests.every(({ method }) => method === "GET"));
  });

  it("takes the attribute that JSX writes for a bare one, and not for a server", async (t) => {
    const tab = await visit(t);
    await tab.input.evaluate((input) => (input.dataset.prefixmill = "true"));
    await tab.type("law");
    await eventually(async () => (await tab.texts())[0], "lawn mower");
  });

  it("reuses an answer for its max-age less its age, and no longer", async (t) => {
    const tab = await visit(t);
    tab.relay.headers = { "cache-control": "max-age=1000", age: "400" };
    assert.equal(await cachedAt(tab, 0), false);
    assert.equal(await cachedAt(tab, 599), true);
    assert.equal(await cachedAt(tab, 601), false);
  });

  it("counts an answer's age from its Date where a cache sends no Age", async (t) => {
    const tab = await visit(t);
    tab.relay.headers = { "cache-control": "max-age=1000", date: new Date(0).toUTCString() };
    assert.equal(await cachedAt(tab, 400), false);
    assert.equal(await cachedAt(tab, 999), true);
    assert.equal(await cachedAt(tab, 1001), false);
  });

  it("drops the least recently used answer when the cache is full", async (t) => {
    // No debounce, to get through 200 answers quickly.
    const init = () => {
      const later = setTimeout;
      window.setTimeout = (action, ms) => later(action, ms < 100 ? 0 : ms);
    };
    const tab = await visit(t, { init });
    tab.relay.headers = { "cache-control": "max-age=3600" };
    await tab.input.focus();
    const cached = await tab.input.evaluate(async (input) => {
      const ask = (text) =>
        new Promise((resolve) => {
          input.addEventListener("prefixmill:answer", (e) => resolve(e.detail.cached), {
            once: true,
          });
          input.value = text;
          input.dispatchEvent(new Event("input"));
        });
      for (let i = 0; i < 200; i++) await ask(`#${i}`);
      await ask("#0");
      await ask("#200");
      return [await ask("#0"), await ask("#1")];
    });
    assert.deepEqual(cached, [true, false]);
  });

  it("aborts a request that is no longer wanted", async (t) => {
    const tab = await visit(t);
    tab.relay.hold("gar");
    await tab.input.fill("gar");
    await eventually(() => tab.relay.asked("gar").length, 1);
    await tab.page.evaluate(() => {
      const abort = AbortController.prototype.abort;
      AbortController.prototype.abort = function () {
        window.abortedDuring ??= window.event?.type;
        abort.call(this);
      };
    });
    await tab.type("lawn");
    await eventually(() => tab.relay.asked("gar")[0].aborted);
    assert.equal(await tab.page.evaluate(() => window.abortedDuring), "input");
  });

  it("never shows a reply that comes after a newer one, or after Escape", async (t) => {
    // As when a reply is already too far along to be aborted.
    const init = () => {
      AbortController.prototype.abort = () => {};
      const json = Response.prototype.json;
      window.arrived = [];
      Response.prototype.json = async function () {
        const body = await json.call(this);
        window.arrived.push(body.query);
        return body;
      };
    };
    const tab = await visit(t, { init });
    const overtake = async (q, action) => {
      const release = tab.relay.hold(q);
      await tab.input.fill(q);
      await eventually(() => tab.relay.asked(q).length, 1);
      await action();
      release();
      await eventually(() => tab.page.evaluate((text) => window.arrived.includes(text), q));
      return tab.texts();
    };
    assert.deepEqual(await overtake("gar", () => tab.type("lawn")), ["lawn mower"]);
    assert.deepEqual(await overtake("pla", () => tab.press("Escape")), []);
  });

  it("prefetches the likeliest next letters, whatever the history holds", async (t) => {
    const tab = await visit(t, { attributes: `data-prefixmill-history='["garnet ring"]'` });
    await tab.type("gar");
    const asked = () => tab.relay.requests.flatMap(({ q }) => q ?? []).sort();
    await eventually(asked, ["gar", "gard", "garl"]);
    await tab.type("gard");
    assert.equal(tab.relay.asked("gard").length, 1);
  });

  it("does not prefetch under Save-Data", async (t) => {
    const init = () =>
      Object.defineProperty(navigator, "connection", { value: { saveData: true } });
    const tab = await visit(t, { init });
    await tab.type("gar");
    await tab.idle();
    await tab.type("lawn");
    assert.deepEqual(
      tab.relay.requests.flatMap(({ q }) => q ?? []),
      ["gar", "lawn"],
    );
  });

  it("takes a stale list away and still submits while the server hangs", async (t) => {
    const tab = await visit(t);
    await tab.type("gar");
    tab.relay.hold("lawn");
    await tab.input.fill("lawn");
    await eventually(tab.texts, []);
    await tab.submit(() => tab.press("Enter"));
    assert.equal(tab.searched(), "lawn");
  });

  it("offers past searches and still submits when the server goes away", async (t) => {
    const server = await startServer();
    t.after(server.stop);
    const tab = await visit(t, { server: server.url });
    await tab.search("lawn feed");
    assert.equal((await tab.type("gar"))[0], "garden hose");
    await server.stop();
    assert.deepEqual(await tab.type("law"), ["lawn feed"]);
    assert.equal((await tab.answers()).at(-1).failed, true);
    await tab.submit(() => tab.press("Enter"));
    assert.equal(tab.searched(), "law");
  });
}
