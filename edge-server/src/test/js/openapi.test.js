// Checks /openapi.json against the OpenAPI specification, and real replies against it.
import assert from "node:assert/strict";
import { after, it } from "node:test";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";
import { startServer } from "./rig.js";

const [server, empty] = await Promise.all([startServer(), startServer("empty")]);
after(() => Promise.all([server.stop(), empty.stop()]));

const validator = new Validator();
const verdict = await validator.validate(await (await fetch(`${server.url}/openapi.json`)).json());
const { paths } = validator.resolveRefs();

const REQUESTS = [
  [200, "/v1/suggest?q=gar&items=3"],
  [200, "/v1/suggest?q=&context=Germany"],
  [200, "/v1/suggest?q=gadren&limit=50&match=prefix,typo"],
  [400, "/v1/suggest"],
  [503, "/v1/suggest?q=a", empty],
  [200, "/v1/trending?limit=2"],
  [200, "/v1/opensearch?q=gar"],
  [200, "/opensearch.xml"],
  [204, "/v1/picked?q=ga&text=garden+hose&position=1"],
  [400, "/v1/picked?text=a&position=51"],
  [400, "/v1/picked?q=a&position=1"],
  [200, "/healthz"],
  [200, "/readyz"],
  [503, "/readyz", empty],
  [200, "/v1/status"],
  [200, "/v1/status", empty],
  [200, "/metrics"],
  [200, "/openapi.json"],
  [200, "/prefixmill.js"],
];

/** The document allows new fields. Here every field of a reply has to be described. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema), (key, value) =>
    value?.properties ? { additionalProperties: false, ...value } : value,
  );

it("is valid OpenAPI, and every route in it is tried", () => {
  assert.deepEqual(verdict, { valid: true });
  assert.deepEqual(
    new Set(Object.keys(paths)),
    new Set(REQUESTS.map(([, target]) => target.split("?")[0])),
  );
});

for (const [status, target, { url } = server] of REQUESTS) {
  it(`describes the ${status} of ${target}`, async () => {
    const { pathname, searchParams } = new URL(target, url);
    const { parameters = [], responses } = paths[pathname].get;
    const reply = await fetch(url + target);
    assert.equal(reply.status, status);
    for (const name of searchParams.keys())
      assert.ok(
        parameters.some((known) => known.name === name),
        name,
      );
    const { content, headers = {} } = responses[status];
    for (const name of Object.keys(headers)) assert.ok(reply.headers.has(name), name);
    const body = await reply.text();
    if (!content)
      return assert.deepEqual([body, reply.headers.get("Cache-Control")], ["", "no-store"]);
    const type = reply.headers.get("Content-Type").split(";")[0];
    const validate = new Ajv({ allowUnionTypes: true }).compile(closed(content[type].schema));
    assert.ok(
      validate(type.endsWith("json") ? JSON.parse(body) : body),
      JSON.stringify(validate.errors),
    );
  });
}
