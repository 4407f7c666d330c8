import assert from "node:assert/strict";
import { it } from "node:test";
import { eventually } from "./rig.js";

const stored = ({ page }) =>
  page.evaluate(() => JSON.parse(localStorage.getItem("prefixmill.history") ?? "[]"));
const storedTexts = async (tab) => (await stored(tab)).map(({ text }) => text);

export function history(visit) {
  it("lifts and marks past searches after a reload, and sends none of them", async (t) => {
    const tab = await visit(t);
    assert.ok(!(await tab.type("gar")).includes("gardenia"));
    await tab.page.evaluate(() => {
      localStorage["prefixmill.history"] = JSON.stringify([{ text: "garden gnome", time: 1 }]);
    });
    await tab.search("gardenia");
    await tab.search("Gardenia ");
    await tab.page.reload();
    tab.relay.requests.length = 0;

    const texts = await tab.type("ga");
    assert.deepEqual([texts[0], texts.length], ["Gardenia", 10]);
    assert.equal(await tab.row("garden gnome").locator("small").textContent(), "past search");
    assert.equal(tab.relay.asked("ga")[0].limit, "10");
    assert.doesNotMatch(JSON.stringify(tab.relay.requests), /gnome|gardenia/i);
  });

  it("keeps a pin first", async (t) => {
    const attributes = `data-prefixmill-history='[{"text":"plant pots","count":99}]'`;
    const tab = await visit(t, { attributes });
    assert.deepEqual((await tab.type("pla")).slice(0, 2), ["plant sale", "plant pots"]);
  });

  it("keeps the newest 100", async (t) => {
    const tab = await visit(t);
    await tab.page.evaluate(() => {
      const texts = Array.from({ length: 100 }, (_, i) => `old ${i}`);
      localStorage["prefixmill.history"] = JSON.stringify(texts);
    });
    await tab.search("new");
    const texts = await storedTexts(tab);
    assert.deepEqual([texts.length, texts[0], texts.at(-1)], [100, "new", "old 98"]);
  });

  it("removes one by mouse, one by key, and the rest from the empty box", async (t) => {
    const tab = await visit(t);
    for (const text of ["zinc tub", "zinnia", "zip ties"]) await tab.search(text);
    await tab.type("zi");
    await tab.row("zinnia").locator(".prefixmill-remove").click();
    assert.deepEqual(await tab.texts(), ["zip ties", "zinc tub"]);
    await tab.press("ArrowDown");
    await tab.press("Delete");
    assert.deepEqual([await tab.texts(), await storedTexts(tab)], [["zinc tub"], ["zinc tub"]]);
    await tab.type("");
    await tab.row("Clear past searches").click();
    assert.deepEqual(await stored(tab), []);
    assert.ok(!(await tab.texts()).includes("zinc tub"));
  });

  it("finishes a word as a recent search did, until that search is removed", async (t) => {
    const tab = await visit(t, { attributes: "data-prefixmill-picks" });
    await tab.search("bosch gsr 12v drill");
    const own = ["battery for gsr 12v drill", "battery for gsr"];
    assert.deepEqual(await tab.type("battery for gs"), own);
    assert.equal(await tab.row(own[0]).locator(".prefixmill-own").textContent(), "your words");
    await tab.idle();
    await tab.submit(() => tab.row(own[0]).click());
    await tab.type("case for gs");
    await tab.page.locator(".prefixmill-remove").first().click();
    assert.deepEqual([await tab.texts(), await storedTexts(tab)], [[], []]);
    assert.doesNotMatch(JSON.stringify(tab.relay.requests), /gsr 12v drill.*position|for gsr/);
  });

  it("removes one search on a double click, and searches for nothing", async (t) => {
    const tab = await visit(t);
    for (const text of ["garden gnome", "garden pond"]) await tab.search(text);
    for (const left of [["garden gnome"], []]) {
      await tab.type("gar");
      await tab.page.locator(".prefixmill-remove").first().dblclick();
      assert.deepEqual([await storedTexts(tab), await tab.input.inputValue()], [left, "gar"]);
      await tab.press("End");
    }
  });

  it("does not clear the history on Up and Enter", async (t) => {
    const tab = await visit(t);
    await tab.search("zinnia");
    await tab.type("g");
    assert.ok((await tab.type("")).includes("zinnia"));
    await tab.press("ArrowUp");
    await tab.submit(() => tab.press("Enter"));
    assert.ok((await storedTexts(tab)).includes("zinnia"));
  });

  it("stores nothing when the site switches it off", async (t) => {
    const tab = await visit(t, { attributes: 'data-prefixmill-history="off"' });
    await tab.search("zinnia");
    assert.equal(await tab.page.evaluate(() => localStorage.length), 0);
  });

  it("uses a history from the site instead, and tells it of removals", async (t) => {
    const tab = await visit(t);
    await tab.search("zinnia");
    await tab.input.evaluate(async (input, module) => {
      const { attach } = await import(module);
      attach(input).history.supply([{ text: "zip ties", count: 2, time: "2026-01-01T00:00:00Z" }]);
      input.addEventListener("prefixmill:forget", (event) => (window.forgotten = event.detail));
    }, `${tab.relay.url}/prefixmill.js`);
    assert.deepEqual(await tab.type("zi"), ["zip ties"]);
    await tab.page.locator(".prefixmill-remove").click();
    await eventually(() => tab.page.evaluate(() => window.forgotten), { text: "zip ties" });
    await tab.search("zinc tub");
    assert.deepEqual(await storedTexts(tab), ["zinnia"]);
  });

  const broken = {
    forbidden: () =>
      Object.defineProperty(window, "localStorage", {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      }),
    full: () => {
      Storage.prototype.setItem = () => {
        throw new DOMException("full", "QuotaExceededError");
      };
    },
    garbled: () =>
      location.host && (localStorage["prefixmill.history"] = '[null, 7, {"text": {}}, " "]'),
  };
  for (const [fault, init] of Object.entries(broken)) {
    it(`falls back to the global order when storage is ${fault}`, async (t) => {
      const tab = await visit(t, { init });
      const global = await tab.type("gar");
      await tab.search("gardenia");
      assert.equal(global[0], "garden hose");
      assert.deepEqual(await tab.type("gar"), global);
    });
  }
}
