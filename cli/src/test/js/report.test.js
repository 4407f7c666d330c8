// Opens a report in Chromium. ReportIT.java starts it.
import assert from "node:assert/strict";
import { after, it } from "node:test";
import { openTab, startBrowser } from "../../../../edge-server/src/test/js/rig.js";

const browser = await startBrowser();
after(() => browser.close());

for (const [width, colorScheme] of [
  [320, "light"],
  [375, "dark"],
  [1280, "light"],
]) {
  it(`fits ${width} pixels in ${colorScheme}, asks for nothing and passes axe`, async (t) => {
    const tab = await openTab(t, browser, "about:blank", {
      device: { viewport: { width, height: 700 }, colorScheme },
    });
    const requests = [];
    tab.page.on("request", (request) => requests.push(request.url()));
    await tab.page.goto(process.env.REPORT);
    await tab.page.evaluate(() =>
      document.querySelectorAll("details").forEach((details) => (details.open = true)),
    );
    assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), width);
    assert.equal(await tab.page.locator("b, script").count(), 0);
    assert.deepEqual(await tab.violations(), []);
    assert.deepEqual(requests, [process.env.REPORT]);
  });
}
