import assert from "node:assert/strict";
import { it } from "node:test";
import { eventually } from "./rig.js";

const WITH_ITEMS = { attributes: 'data-prefixmill-items="2" data-prefixmill-limit="1"' };

export function items(visit) {
  it("lists items as text, with picture and link, only where the page asks", async (t) => {
    const tab = await visit(t, WITH_ITEMS);
    assert.deepEqual(await tab.type("gar"), ["garden hose", "Garden <b>Hose</b>", "Garden Fork"]);
    const row = tab.row("Garden <b>");
    assert.equal(await row.getAttribute("href"), "/p/1");
    assert.equal(await row.locator("img").getAttribute("src"), "/1.png");
    assert.deepEqual(await row.locator("b").allTextContents(), ["Gar"]);
    assert.deepEqual(await tab.violations(), []);

    const plain = await visit(t);
    await plain.type("gar");
    assert.equal(plain.relay.asked("gar")[0].items, undefined);
  });

  it("follows an item's link from the keyboard or the mouse", async (t) => {
    const tab = await visit(t, WITH_ITEMS);
    await tab.type("gar");
    await tab.press("ArrowDown");
    await tab.press("ArrowDown");
    await tab.submit(() => tab.press("Enter"));
    assert.equal(new URL(tab.page.url()).pathname, "/p/1");
    await tab.type("gar");
    await tab.submit(() => tab.row("Garden <b>").click());
    assert.equal(tab.searched(), null);
  });

  it("searches for the title of an item that has no safe link", async (t) => {
    const tab = await visit(t, WITH_ITEMS);
    await tab.type("gar");
    assert.equal(await tab.row("Garden Fork").getAttribute("href"), null);
    await tab.submit(() => tab.row("Garden Fork").click());
    assert.equal(tab.searched(), "Garden Fork");
  });

  it("lets the page take over the choice of an item", async (t) => {
    const init = () =>
      addEventListener("prefixmill:item", (event) => {
        event.preventDefault();
        window.chosen = event.detail.id;
      });
    const tab = await visit(t, { ...WITH_ITEMS, init });
    await tab.type("gar");
    await tab.row("Garden <b>").click();
    await eventually(tab.texts, []);
    assert.equal(await tab.page.evaluate(() => window.chosen), "1");
  });
}
