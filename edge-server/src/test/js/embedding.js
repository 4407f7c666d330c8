import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { it } from "node:test";
import { build } from "esbuild";
import { eventually, listen, needs } from "./rig.js";

const GUIDE = new URL("../../../../docs/guides/search-box.md", import.meta.url);

export function embedding(visit, open, server) {
  for (const [system, style, scheme] of [
    ["dark", {}, "light"],
    ["dark", { colorScheme: "light dark" }, "dark"],
    ["light", { background: "#111" }, "dark"],
    ["dark", { colorScheme: "dark", background: "oklch(0.97 0.01 90)" }, "light"],
  ]) {
    it(
      `is ${scheme} on a page with ${JSON.stringify(style)} in a ${system} system`,
      needs("turn dark"),
      async (t) => {
        const tab = await visit(t, { device: { colorScheme: system } });
        await tab.page.evaluate(
          (given) => Object.assign(document.documentElement.style, given),
          style,
        );
        await tab.type("gar");
        const text = await tab.page
          .locator(".prefixmill-list")
          .evaluate((list) => getComputedStyle(list).color);
        assert.equal(text, scheme === "dark" ? "rgb(255, 255, 255)" : "rgb(0, 0, 0)");
      },
    );
  }

  it("holds up none of the site's scripts while its server hangs", async (t) => {
    const [, snippet] = /```html\n(.*?)```/s.exec(await readFile(GUIDE, "utf8"));
    const hanging = await listen(t, () => {});
    const site = await listen(t, (request, response) => {
      response.writeHead(200, { "Content-Type": "text/html" });
      response.end(`<!doctype html>${snippet.replace("https://suggest.example.com", hanging)}
        <script type="module">document.title = "ran"</script>`);
    });
    const tab = await open(t, "about:blank");
    await tab.page.goto(site, { waitUntil: "commit" });
    await eventually(() => tab.page.title(), "ran");
  });

  it("works in React as the guide shows", async (t) => {
    const [, component] = /```jsx\n(.*?)```/s.exec(await readFile(GUIDE, "utf8"));
    const contents = `${component.replace("https://suggest.example.com", server)}
      import { StrictMode } from "react";
      import { createRoot } from "react-dom/client";
      window.searches = [];
      window.root = createRoot(document.querySelector("main"));
      root.render(<StrictMode><SearchBox onSearch={(text) => searches.push(text)} /></StrictMode>);`;
    const { outputFiles } = await build({
      stdin: { contents, loader: "jsx", resolveDir: import.meta.dirname },
      bundle: true,
      format: "esm",
      jsx: "automatic",
      write: false,
    });
    const site = await listen(t, (request, response) => {
      const script = request.url === "/app.js";
      response.writeHead(200, { "Content-Type": script ? "text/javascript" : "text/html" });
      response.end(
        script
          ? outputFiles[0].text
          : '<!doctype html><main></main><script type="module" src="/app.js"></script>',
      );
    });
    const tab = await open(t, site);
    await tab.page.locator("[role=combobox]").waitFor();
    await tab.type("gar");
    assert.equal(await tab.page.locator(".prefixmill-list").count(), 1);
    await tab.row("garden shed").click();
    await eventually(() => tab.page.evaluate(() => window.searches), ["garden shed"]);
    assert.equal(await tab.input.inputValue(), "garden shed");
    await tab.page.evaluate(() => window.root.unmount());
    assert.equal(await tab.page.locator(".prefixmill-list").count(), 0);
  });
}
