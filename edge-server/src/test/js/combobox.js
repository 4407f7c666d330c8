import assert from "node:assert/strict";
import { it } from "node:test";
import { eventually, needs } from "./rig.js";

const PHONE = { viewport: { width: 320, height: 640 }, hasTouch: true, isMobile: true };

const activeText = ({ input }) =>
  input.evaluate((box) => {
    const row = document.getElementById(box.getAttribute("aria-activedescendant"));
    return row?.ariaSelected === "true" ? row.textContent : null;
  });

export function combobox(visit) {
  it("suggests while typing, highlights, marks and announces the count", async (t) => {
    const tab = await visit(t);
    await tab.input.pressSequentially("garl");
    await eventually(async () => (await tab.answers()).at(-1)?.typed, "garl");

    const texts = await tab.texts();
    assert.equal(texts[0], "garlic press");
    assert.equal(await tab.row("garlic press").locator("b").textContent(), "garl");
    assert.equal(await tab.input.getAttribute("aria-expanded"), "true");
    assert.equal(await tab.page.getByRole("status").textContent(), `${texts.length} suggestions`);
    await tab.type("mist");
    assert.equal(await tab.row("misting fan").locator("small").textContent(), "trending");
    await tab.type("lwan mo");
    assert.equal(await tab.row("lawn mower").locator("small").textContent(), "corrected");
    assert.deepEqual(await tab.type("9999"), []);
    assert.equal(await tab.page.getByRole("status").textContent(), "No suggestions");
    assert.equal(await tab.input.getAttribute("aria-expanded"), "false");
  });

  it("moves with the arrows, round through the input, and searches on Enter", async (t) => {
    const tab = await visit(t, { attributes: 'data-prefixmill-limit="2"' });
    await tab.type("gar");
    const visited = [];
    for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp"]) {
      await tab.press(key);
      visited.push(await activeText(tab));
    }
    assert.deepEqual(visited, ["garden hose", "garden furniture", null, "garden furniture"]);
    await tab.submit(() => tab.press("Enter"));
    assert.equal(tab.searched(), "garden furniture");
  });

  it("closes on Escape, opens on an arrow, and takes the text on Tab", async (t) => {
    const tab = await visit(t, { attributes: 'type="search"' });
    await tab.type("gar");
    await tab.press("Escape");
    assert.deepEqual([await tab.texts(), await tab.input.inputValue()], [[], "gar"]);
    await tab.press("ArrowDown");
    await eventually(() => activeText(tab), "garden hose");
    await tab.press("Tab");
    assert.deepEqual([await tab.texts(), await tab.input.inputValue()], [[], "garden hose"]);
    assert.equal(await tab.page.locator(":focus").textContent(), "Go");
    assert.equal(tab.searched(), null);
  });

  it("searches on a click", async (t) => {
    const tab = await visit(t);
    await tab.type("gar");
    await tab.submit(() => tab.row("garden shed").click());
    assert.equal(tab.searched(), "garden shed");
  });

  it("copies a row into the input by its arrow or the arrow key, without searching", async (t) => {
    const tab = await visit(t);
    await tab.type("gar");
    await tab.row("garden shed").locator(".prefixmill-fill").click();
    await eventually(async () => (await tab.answers()).at(-1).typed, "garden shed");
    await tab.type("lawn");
    await tab.press("ArrowDown");
    await tab.press("ArrowRight");
    assert.deepEqual([await tab.input.inputValue(), tab.searched()], ["lawn mower", null]);
  });

  it("opens the page of a pin, by key or by click, and searches for nothing", async (t) => {
    const tab = await visit(t);
    for (const choose of [() => tab.press("Enter"), () => tab.row("Returns").click()]) {
      await tab.type("send b");
      await tab.press("ArrowDown");
      await tab.submit(choose);
      assert.ok(tab.page.url().endsWith("/help/returns"), tab.page.url());
    }
  });

  it("fits a phone and searches on a tap", needs("tap"), async (t) => {
    const tab = await visit(t, { device: PHONE });
    await tab.type("gar");
    const list = await tab.page.getByRole("listbox").boundingBox();
    assert.ok(list.x >= 0 && list.x + list.width <= 320, JSON.stringify(list));
    await tab.submit(() => tab.row("garlic press").tap());
    assert.equal(tab.searched(), "garlic press");
  });

  it("leaves the search to a site that cancels the selection", async (t) => {
    const tab = await visit(t);
    await tab.input.evaluate((input) => {
      input.form.addEventListener("submit", () => (window.submitted = true));
      input.addEventListener("prefixmill:select", (event) => {
        event.preventDefault();
        window.chosen = event.detail.text;
      });
    });
    await tab.type("gar");
    await tab.press("ArrowDown");
    await tab.press("Enter");
    const outcome = await tab.page.evaluate(() => [window.chosen, window.submitted]);
    assert.deepEqual(outcome, ["garden hose", undefined]);
  });

  it(
    "does not submit on the Enter that confirms a composition",
    needs("compose text"),
    async (t) => {
      const tab = await visit(t);
      await tab.input.evaluate((input) => {
        input.form.addEventListener("submit", () => (window.submitted = true));
      });
      await tab.input.focus();
      const ime = await tab.page.context().newCDPSession(tab.page);
      await ime.send("Input.imeSetComposition", {
        text: "ほー",
        selectionStart: 2,
        selectionEnd: 2,
      });
      await eventually(tab.texts, ["ホース"]);
      await tab.press("Enter");
      await ime.send("Input.insertText", { text: "ホー" });
      assert.equal(await tab.page.evaluate(() => window.submitted), undefined);
      await tab.submit(() => tab.press("Enter"));
      assert.equal(tab.searched(), "ホー");
    },
  );

  it("shows markup as text, from the server and from history", async (t) => {
    const tab = await visit(t);
    await tab.search("<i>mine</i>");
    assert.deepEqual((await tab.type("<i")).sort(), [
      "<i>mine</i>",
      "<img src=x onerror=alert(1)>",
    ]);
    assert.equal(await tab.page.locator("img, i").count(), 0);
  });

  it("lines up under the input's start on a right-to-left page", async (t) => {
    const tab = await visit(t, { dir: "rtl" });
    assert.deepEqual(await tab.type("خر"), ["خرطوم مياه"]);
    const input = await tab.input.boundingBox();
    const list = await tab.page.getByRole("listbox").boundingBox();
    const text = await tab.page.locator("bdi").boundingBox();
    assert.ok(Math.abs(list.x + list.width - (input.x + input.width)) < 1);
    assert.ok(Math.abs(list.y - (input.y + input.height)) < 10);
    assert.ok(text.x > list.x + list.width / 2);
  });

  it(
    "follows dark mode and CSS variables, and passes axe, under a strict policy",
    needs("turn dark"),
    async (t) => {
      const tab = await visit(t);
      const list = tab.page.getByRole("listbox", { name: "Suggestions" });
      const background = () => list.evaluate((node) => getComputedStyle(node).backgroundColor);
      assert.deepEqual(await tab.violations(), []);
      await tab.search("garden gnome");
      await tab.type("gar");
      await tab.press("ArrowDown");
      assert.equal(await background(), "rgb(255, 255, 255)");
      assert.deepEqual(await tab.violations(), []);
      await tab.page.evaluate(() => (document.documentElement.style.colorScheme = "light dark"));
      await tab.page.emulateMedia({ colorScheme: "dark" });
      await tab.page.evaluate(() => new Promise(requestAnimationFrame));
      assert.equal(await background(), "rgb(18, 18, 18)");
      assert.deepEqual(await tab.violations(), []);
      await tab.page.evaluate(() =>
        document.body.style.setProperty("--prefixmill-background", "navy"),
      );
      assert.equal(await background(), "rgb(0, 0, 128)");
    },
  );

  it("attaches to an input added later, and detaches", async (t) => {
    const tab = await visit(t);
    await tab.input.evaluate(async (old, module) => {
      (await import(module)).attach(old).detach();
      const input = Object.assign(document.createElement("input"), { name: "q" });
      input.dataset.prefixmill = "";
      old.replaceWith(input);
    }, `${tab.relay.url}/prefixmill.js`);
    assert.equal(await tab.page.locator(".prefixmill-list").count(), 0);
    assert.equal((await tab.type("gar"))[0], "garden hose");
  });
}
