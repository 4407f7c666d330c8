import assert from "node:assert/strict";
import { it } from "node:test";
import { eventually } from "./rig.js";

const SMALL = { viewport: { width: 360, height: 640 } };
const TEN = 'data-prefixmill-limit="10"';

const style = (tab, selector, rules) =>
  tab.page.locator(selector).evaluate((node, given) => Object.assign(node.style, given), rules);

/** The texts of the rows that a visitor can scroll to and hit, above a line of the window. */
const reachable = (tab, bottom = Infinity) =>
  tab.page.locator(".prefixmill-list").evaluate(async (list, lowest) => {
    const found = [];
    for (const row of list.children) {
      list.scrollTop = row.offsetTop - 10;
      for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
      const { x, y, width, height } = row.getBoundingClientRect();
      const hit = document.elementFromPoint(x + width / 2, y + height / 2);
      if (row.contains(hit) && y + height <= lowest)
        found.push(row.querySelector("bdi").textContent);
    }
    return found;
  }, bottom);

export function layout(visit) {
  it("gives a phone fewer rows from the same request", async (t) => {
    const tab = await visit(t, { device: SMALL });
    assert.equal((await tab.type("gar")).length, 6);
    assert.equal(tab.relay.asked("gar")[0].limit, "10");
  });

  it("lets every row be reached on a short page", async (t) => {
    const tab = await visit(t, { device: SMALL, attributes: TEN });
    await style(tab, "h1", { height: "300px" });
    const texts = await tab.type("gar");
    assert.deepEqual([texts.length, await reachable(tab)], [10, texts]);
  });

  it("lets every row be reached in a dialog", async (t) => {
    const tab = await visit(t, { device: SMALL, attributes: TEN });
    await tab.page.evaluate(() => {
      const dialog = document.body.appendChild(document.createElement("dialog"));
      dialog.append(document.forms[0]);
      dialog.showModal();
    });
    const texts = await tab.type("gar");
    assert.deepEqual([texts.length, await reachable(tab)], [10, texts]);
    await tab.submit(() => tab.row(texts[9]).click());
    assert.equal(tab.searched(), texts[9]);
  });

  it("stays above an on-screen keyboard", async (t) => {
    const tab = await visit(t, { device: SMALL, attributes: TEN });
    const texts = await tab.type("gar");
    await tab.page.evaluate(() => {
      Object.defineProperty(visualViewport, "height", { value: 330 });
      visualViewport.dispatchEvent(new Event("resize"));
    });
    assert.deepEqual(await reachable(tab, 330), texts);
  });

  it("opens upward from a bar at the bottom", async (t) => {
    const tab = await visit(t);
    await style(tab, "form", { position: "fixed", bottom: "0" });
    const texts = await tab.type("gar");
    assert.deepEqual(await reachable(tab, (await tab.input.boundingBox()).y), texts);
  });

  it("moves the marks aside before it breaks a text", async (t) => {
    const attributes = `data-prefixmill-history='["misting fan"]'`;
    const tab = await visit(t, { device: SMALL, attributes });
    await tab.type("misitng");
    const row = tab.row("misting fan");
    assert.deepEqual(await row.locator("small").allTextContents(), [
      "trending",
      "corrected",
      "past search",
    ]);
    assert.ok((await row.locator("bdi").boundingBox()).height < 30);
  });

  it("passes the focus on from a list with a scrollbar", async (t) => {
    const tab = await visit(t, { device: { viewport: { width: 800, height: 300 } } });
    await tab.type("gar");
    const list = tab.page.locator(".prefixmill-list");
    assert.ok(await list.evaluate((node) => node.scrollHeight > node.clientHeight));
    await tab.page.locator("button").evaluate((button) => button.form.after(button));
    await tab.press("Tab");
    assert.equal(await tab.page.evaluate(() => document.activeElement.textContent), "Go");
  });

  it("shows no broken picture", async (t) => {
    const tab = await visit(t, { attributes: "data-prefixmill-items" });
    await tab.type("gar");
    await eventually(() => tab.row("Garden <b>").locator("img").isVisible(), false);
  });

  it("keeps a mark apart from a Latin text in a right-to-left list", async (t) => {
    const tab = await visit(t, { dir: "rtl" });
    await tab.type("mist");
    const text = await tab.row("misting fan").locator("bdi").boundingBox();
    const mark = await tab.row("misting fan").locator("small").boundingBox();
    assert.ok(mark.x + mark.width + 30 < text.x, JSON.stringify({ mark, text }));
  });
}
