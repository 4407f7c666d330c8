// Prints the npm package's third-party notices, and fails on a library with no known licence.
import { readFileSync } from "node:fs";
import { stdout } from "node:process";

const KNOWN = new Set(["Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "ISC", "MIT"]);

/** @param {string} file */
const read = (file) => JSON.parse(readFileSync(file, "utf8"));

const { dependencies, optionalDependencies, peerDependencies } = read("package.json");
const { packages } = read("package-lock.json");
const lines = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies }).map(
  (name) => {
    const licence = packages[`node_modules/${name}`]?.license;
    if (!KNOWN.has(licence)) throw new Error(`${name} has no known licence: ${licence}`);
    return `${name} (${licence})`;
  },
);

stdout.write(
  `THIRD-PARTY NOTICES

The npm package prefixmill contains no code of others. It works with the libraries below,
which npm installs separately with their own licences.

${lines.join("\n")}
`,
);
