import assert from "node:assert/strict";
import { it } from "node:test";
import { eventually, startServer } from "./rig.js";

const text = ({ page }, selector) => page.locator(selector).textContent();

export function home(open) {
  it("shows trends, versions, the last answer and a snippet, all from its own origin", async (t) => {
    const tab = await open(t, undefined, { permissions: ["clipboard-read", "clipboard-write"] });
    const { origin } = new URL(tab.page.url());
    const { base, overlay, rules } = await (await fetch(`${origin}/v1/status`)).json();
    await eventually(() => text(tab, "#trending"), "misting fan");
    const versions = () => tab.page.locator("#versions .version").allTextContents();
    await eventually(versions, [base.version, overlay.version, rules.version]);
    assert.match(await text(tab, "#versions"), /^Base(just now|\d+ minutes? ago)/);

    await tab.page.locator("#examples button").first().waitFor();
    await tab.page.locator("#trending button").click();
    await eventually(tab.texts, ["misting fan"]);
    assert.match(await text(tab, "#time"), /^[\d.]+ ms$/);

    await tab.page.locator("#copy").click();
    await eventually(() => text(tab, "#copy"), "Copied");
    const copied = await tab.page.evaluate(() => navigator.clipboard.readText());
    assert.ok(copied.includes(`async src="${origin}/prefixmill.js"`), copied);
    assert.match(copied, /<form .*<input [^>]*aria-label=[^>]*data-prefixmill>\s*<\/form>/s);
    const loaded = await tab.page.evaluate(() =>
      performance.getEntriesByType("resource").map(({ name }) => new URL(name).origin),
    );
    assert.deepEqual([...new Set(loaded)], [origin]);
  });

  it("names the live versions where the status is private", async (t) => {
    const tab = await open(t);
    const { base, overlay, rules } = await (await fetch(`${tab.page.url()}v1/status`)).json();
    await tab.page.route("**/v1/status", (route) => route.fulfill({ status: 404 }));
    await tab.page.reload();
    await eventually(
      () => text(tab, "#versions"),
      `Baselive${base.version}Overlaylive${overlay.version}Ruleslive${rules.version}`,
    );
    assert.equal(await text(tab, "#state"), "Serving");
  });

  it("answers a search that came from the address bar", async (t) => {
    const tab = await open(t);
    await tab.page.goto(`${tab.page.url()}?q=lawn`);
    await eventually(async () => (await tab.texts())[0], "lawn mower");
  });

  it("ranks by the chosen context", async (t) => {
    const tab = await open(t);
    await tab.page.locator("#context").selectOption("Germany");
    assert.deepEqual((await tab.type("gar")).slice(0, 2), ["Gartenschlauch", "garden hose"]);
  });

  it("lets a visitor clear history, and switch it off for good", async (t) => {
    const tab = await open(t);
    const recalled = async () => {
      await tab.input.fill("zinnia");
      await tab.press("Enter");
      const texts = await tab.type("zi");
      await tab.press("Escape");
      return texts;
    };
    assert.deepEqual(await recalled(), ["zinnia"]);
    await tab.page.locator("#clear").click();
    assert.deepEqual(await tab.type("zin"), []);
    await recalled();
    await tab.page.locator("#remember").uncheck();
    await tab.page.reload();
    assert.equal(await tab.page.locator("#remember").isChecked(), false);
    assert.deepEqual(await recalled(), []);
    await tab.page.locator("#remember").check();
    assert.deepEqual(await tab.type("zin"), []);
  });

  for (const [colorScheme, width] of [
    ["light", 1200],
    ["dark", 320],
  ]) {
    it(`passes axe and fits at ${width} pixels in ${colorScheme} mode`, async (t) => {
      const tab = await open(t, undefined, { colorScheme, viewport: { width, height: 800 } });
      await tab.page.locator("#examples button").first().waitFor();
      assert.deepEqual(await tab.violations(), []);
      await tab.input.fill("mint");
      await tab.press("Enter");
      await tab.type("min");
      await tab.press("ArrowDown");
      assert.deepEqual(await tab.violations(), []);
      assert.ok((await tab.page.evaluate(() => document.documentElement.scrollWidth)) <= width);
    });
  }

  it("says that an empty store is not ready, and then that the server is gone", async (t) => {
    const server = await startServer("empty");
    t.after(server.stop);
    const tab = await open(t, server.url);
    await eventually(async () => (await text(tab, "#state")).startsWith("Not ready"));
    assert.equal(await tab.page.locator("#context").isVisible(), false);
    await server.stop();
    await eventually(() => text(tab, "#state"), "The server is not answering");
  });
}
