// Runs every browser test against one server and one browser. SearchBoxIT.java starts it.
import { after, describe } from "node:test";
import { combobox } from "./combobox.js";
import { embedding } from "./embedding.js";
import { fetching } from "./fetching.js";
import { history } from "./history.js";
import { home } from "./home.js";
import { items } from "./items.js";
import { layout } from "./layout.js";
import { picks } from "./picks.js";
import { openTab, startBrowser, startRelay, startServer, startSite } from "./rig.js";

const [server, browser] = await Promise.all([startServer(), startBrowser()]);

/** Opens a site whose box comes from the server, through a relay unless another is named. */
async function visit(t, options = {}) {
  const relay = await startRelay(t, server.url);
  const site = await startSite(t, options.server ?? relay.url, options);
  return { relay, ...(await openTab(t, browser, site, options)) };
}

describe("in a browser", () => {
  after(() => Promise.all([browser.close(), server.stop()]));
  describe("the combobox", () => combobox(visit));
  describe("fetching", () => fetching(visit));
  describe("history", () => history(visit));
  describe("layout", () => layout(visit));
  describe("items", () => items(visit));
  describe("picks", () => picks(visit));
  describe("on a site", () => embedding(visit, (t, url) => openTab(t, browser, url), server.url));
  describe("the page", () =>
    home((t, url = server.url, device = {}) => openTab(t, browser, url, { device })));
});
