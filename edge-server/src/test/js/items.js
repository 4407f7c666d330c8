import assert from "node:assert/strict";
import { it } from "node:test";
import { eventually } from "./rig.js";

const WITH_ITEMS = { attributes: 'data-prefixmill-items="2" data-prefixmill-limit="1"' };

export function items(visit) {
  it("lists items as text, with picture and link, only where the page asks", async (t) => {
    const tab = await visit(t, WITH_ITEMS);
    assert.deepEqual(await tab.type("gar"), [
      "garden hose",
      "Garden <b>Hose</b>Ashgrove · Watering <i>",
      "Garden Fork",
    ]);
    const row = tab.row("Garden <b>");
    assert.equal(await row.getAttribute("href"), "/p/1");
    assert.equal(await row.locator("img").getAttribute("src"), "/1.png");
    assert.deepEqual(await row.locator("b").allTextContents(), ["Gar"]);
    assert.equal(await row.locator(".prefixmill-price").textContent(), "19.00 EUR");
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

  it("offers the first suggestion in its categories, and submits the chosen one", async (t) => {
    const tab = await visit(t, { attributes: 'data-prefixmill-categories="dept"' });
    const dept = () => new URL(tab.page.url()).searchParams.get("dept");
    assert.deepEqual(await tab.type("lawn"), [
      "lawn mower",
      "lawn mower in Machines",
      "lawn mower in Lawns <i>",
    ]);
    assert.deepEqual(await tab.violations(), []);
    await tab.submit(() => tab.row("in Machines").click());
    assert.deepEqual([tab.searched(), dept()], ["lawn mower", "Machines"]);
    await tab.search("rake");
    assert.equal(dept(), null);
  });

  it("gives a category's field its own value back once the visitor types again", async (t) => {
    const tab = await visit(t, { attributes: 'data-prefixmill-categories="dept"' });
    await tab.page.evaluate(() => {
      const [form] = document.forms;
      const select = Object.assign(document.createElement("select"), { name: "dept" });
      select.append(new Option("All", "all"), new Option("Machines", "7"));
      form.append(select);
      form.addEventListener("submit", (event) => event.preventDefault());
    });
    const dept = () => tab.page.locator("select").inputValue();
    await tab.type("lawn");
    await tab.row("in Machines").click();
    assert.equal(await dept(), "7");
    await tab.type("gar");
    assert.equal(await dept(), "all");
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
