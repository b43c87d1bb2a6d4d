import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readMembers } from "../manifests.js";
import { ROOT } from "../prepare.js";
import { brokenLinks, examplesIn, findPages } from "./markdown.js";

const pages = findPages(ROOT);
const examples = pages.flatMap((page) =>
  examplesIn(readFileSync(join(ROOT, page), "utf8")).map(({ line, code, output }) => {
    // Blank lines in front make errors name the page's own line.
    return { place: `${page}:${line}`, stem: `${page}.${line}`, code: "\n".repeat(line - 1) + code, output };
  }),
);

test("relative links lead somewhere", () => {
  expect(pages.flatMap((page) => brokenLinks(join(ROOT, page)).map((link) => `${page}: ${link}`))).toEqual([]);
});

test("every library's README has an example that runs", () => {
  const libraries = readMembers(ROOT).filter(({ manifest }) => manifest.bin === undefined);
  const readmes = libraries.map(({ folder }) => `packages/${folder}/README.md`);
  expect(readmes.filter((readme) => !examples.some(({ place }) => place.startsWith(readme)))).toEqual([]);
});

describe("the examples", () => {
  let project: string;
  let compiler: { status: number | null; stdout: string };

  function place(path: string): string {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    return join(project, path);
  }

  beforeAll(() => {
    project = mkdtempSync(join(tmpdir(), "examples-"));
    for (const { path, manifest } of readMembers(ROOT)) symlinkSync(path, place(`node_modules/${manifest.name}`));
    symlinkSync(join(ROOT, "node_modules/@types"), place("node_modules/@types"));
    for (const { stem, code } of examples) writeFileSync(place(`${stem}.mts`), code);
    const compilerOptions = { strict: true, target: "es2023", module: "nodenext", types: ["node"] };
    writeFileSync(place("tsconfig.json"), JSON.stringify({ compilerOptions }));
    compiler = spawnSync(join(ROOT, "node_modules/.bin/tsc"), [], { cwd: project, encoding: "utf8" });
  });
  afterAll(() => rmSync(project, { recursive: true }));

  test("pass the strict type check against the built packages", () => {
    expect(compiler.stdout).toBe("");
    expect(compiler.status).toBe(0);
  });

  test.each(examples.map(({ place, stem, output }) => [place, stem, output]))("%s runs", (_, stem, output) => {
    const [cwd, home] = ["work-", "home-"].map((prefix) => mkdtempSync(join(project, prefix)));
    if (/^(README|docs)/.test(stem)) cpSync(join(ROOT, "docs/example"), cwd, { recursive: true });
    const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home };
    const options = { cwd, env, encoding: "utf8", timeout: 50_000 } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [join(project, `${stem}.mjs`)], options);
    expect(status, stderr).toBe(0);
    if (output !== undefined) expect(stdout).toBe(output);
  });
});
