import assert from "node:assert/strict";
import { it } from "node:test";
import { eventually } from "./rig.js";

const WITH_PICKS = { attributes: "data-prefixmill-picks" };
const sent = (tab) => tab.relay.requests.filter((request) => request.position);

async function choose(tab, typed, text) {
  await tab.type(typed);
  await tab.submit(() => tab.row(text).click());
  await tab.type("lawn");
}

export function picks(visit) {
  it("sends a pick that outlives the page, without a cookie or a referrer", async (t) => {
    const tab = await visit(t, WITH_PICKS);
    await tab.type("gar");
    const release = tab.relay.hold("gar");
    await tab.submit(() => tab.row("garden shed").click());
    await tab.type("lawn");
    release();
    await eventually(() => sent(tab)[0]?.aborted, false);
    const [{ q, text, position, method, headers }] = sent(tab);
    assert.deepEqual([q, text, position, method], ["gar", "garden shed", "3", "GET"]);
    assert.deepEqual([headers.cookie, headers.referer], [undefined, undefined]);

    await choose(tab, "gar", "garden shed");
    assert.equal(sent(tab).length, 1, "it is now in the visitor's own history");
  });

  it("sends a click on an item too", async (t) => {
    const attributes = 'data-prefixmill-picks data-prefixmill-items data-prefixmill-limit="2"';
    const tab = await visit(t, { attributes });
    await choose(tab, "gar", "Garden <b>");
    await eventually(
      () => sent(tab).map(({ q, text, position }) => [q, text, position]),
      [["gar", "Garden <b>Hose</b>", "3"]],
    );
  });

  it("sends none unless asked, or under Global Privacy Control", async (t) => {
    const init = () => Object.defineProperty(navigator, "globalPrivacyControl", { value: true });
    for (const options of [{}, { ...WITH_PICKS, init }]) {
      const tab = await visit(t, options);
      await choose(tab, "gar", "garden shed");
      assert.deepEqual(sent(tab), []);
    }
  });

  it("tells the page what was typed, the position and the version", async (t) => {
    const init = () =>
      addEventListener("prefixmill:select", (event) => {
        event.preventDefault();
        window.chosen = event.detail;
      });
    const tab = await visit(t, { init });
    await tab.type("gar");
    await tab.row("garden furniture").click();
    const { text, typed, position, version } = await tab.page.evaluate(() => window.chosen);
    assert.deepEqual([text, typed, position], ["garden furniture", "gar", 2]);
    assert.match(version, /^base=\d/);
  });
}
