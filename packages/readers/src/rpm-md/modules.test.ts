import { Pool } from "@solvkit/core";
import { describe, expect, it } from "vitest";
import { refusalOf } from "../testing/attribute-dump.js";
import { applyModules, readModules } from "./index.js";

const build = (name, stream, rpm, requires = "", more = "") => `---
document: modulemd
version: 2
data:
  name: ${name}
  stream: ${stream}
  dependencies:
  - requires: {platform: [os1]${requires}}
  artifacts:
    rpms: [${rpm}.noarch]
  ${more}
...
`;
const byDefault = (name, stream) =>
  `---\ndocument: modulemd-defaults\ndata: {module: ${name}, stream: ${stream}}\n...\n`;

const MODULES = [
  build("lang", "1.10", "lang-0:1.10-1.m"),
  build("lang", "2", "lang-0:2-1.m"),
  build("db", "1", "db-0:1-1.old", ", lang: [1.10]"),
  build("db", "1", "db-0:1-1.new", ", lang: [-1.10]"),
  build("web", "1", "web-0:1-1.m", ", lang: [2]"),
  byDefault("lang", "1.10"),
  byDefault("db", "1"),
].join("");

async function poolWith(yaml) {
  const pool = new Pool();
  const [plain, modular] = [pool.addRepo("plain"), pool.addRepo("modular")];
  plain.addSolvable({ name: "lang", evr: "3-1" });
  plain.addSolvable({ name: "other-lang", evr: "1-1", provides: ["lang"] });
  plain.addSolvable({ name: "web", evr: "0-1" });
  for (const spec of ["lang 1.10-1.m", "lang 2-1.m", "db 1-1.old", "db 1-1.new", "web 1-1.m"]) {
    modular.addSolvable({ name: spec.split(" ")[0], evr: spec.split(" ")[1] });
  }
  await readModules(modular, yaml, { file: "modules.yaml" });
  return pool;
}

const visible = (pool) =>
  ["lang", "db", "web"].flatMap((name) => pool.whatProvides(name).map((one) => `${one.name} ${one.evr}`));

describe("modules", () => {
  it("show default streams, and hide other streams and packages of the same names in every repository", async () => {
    const pool = await poolWith(MODULES);
    expect(applyModules(pool)).toEqual({ active: ["db:1", "lang:1.10"], hidden: 5 });
    expect(visible(pool)).toEqual(["lang 1.10-1.m", "db 1-1.old", "web 0-1"]);
  });

  it("bring the streams that an enabled one needs, with the builds that fit them", async () => {
    const pool = await poolWith(MODULES);
    applyModules(pool);
    expect(applyModules(pool, { enable: ["web:1"] }).active).toEqual(["db:1", "lang:2", "web:1"]);
    expect(visible(pool)).toEqual(["lang 2-1.m", "db 1-1.new", "web 1-1.m"]);
  });

  it.each([
    ["is disabled", MODULES, { disable: ["lang"] }],
    ["is for another platform", MODULES, { platform: "os2" }],
    ["has defaults that disagree", MODULES.replace(byDefault("db", "1"), byDefault("lang", "2")), {}],
  ])("leave ordinary packages when a module %s", async (_, yaml, options) => {
    const pool = await poolWith(yaml);
    applyModules(pool, options);
    expect(visible(pool)).toEqual(["lang 3-1", "other-lang 1-1", "web 0-1"]);
  });

  it("spare hotfix repositories and packages that have left the module", async () => {
    const pool = await poolWith(MODULES);
    applyModules(pool, { hotfixes: [pool.repos[0]] });
    expect(visible(pool)).toEqual(["lang 3-1", "other-lang 1-1", "lang 1.10-1.m", "db 1-1.old", "web 0-1"]);
    const left = await poolWith(build("web", "1", "web-0:1-1.m", "", "demodularized: {rpms: [web]}"));
    applyModules(left, { enable: ["web:1"] });
    expect(left.whatProvides("web").map((one) => one.evr)).toEqual(["0-1", "1-1.m"]);
  });

  it("refuse streams that do not exist or do not fit", async () => {
    const pool = await poolWith(MODULES);
    const refusals = [["lang:9"], ["nope:1"], ["web:1", "lang:1.10"]].map((enable) =>
      refusalOf(() => applyModules(pool, { enable })),
    );
    expect(refusals).toEqual([
      'UNKNOWN_MODULE: The module "lang" has no stream "9"; use one of "1.10", "2"',
      'UNKNOWN_MODULE: There is no module "nope"',
      'MODULE_CONFLICT: The module streams "web:1", "lang:1.10" conflict or need a module that is not available',
    ]);
  });

  const aliases = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`).join("\n");

  it.each([
    ["cut off", MODULES.slice(0, 220), "TRUNCATED"],
    ["not YAML", "document: modulemd\ndata: [\n", "MALFORMED"],
    ["nested without end", `document: modulemd\ndata: ${"[".repeat(5000)}`, "MALFORMED"],
    ["an alias bomb", `document: modulemd\na0: &a0 x\n${aliases}`, "MALFORMED"],
    ["something else", "<html>Not found</html>", "WRONG_FORMAT"],
  ])("refuse a file that is %s", async (_, yaml, code) => {
    await expect(poolWith(yaml)).rejects.toMatchObject({ code, file: "modules.yaml" });
  });
});
