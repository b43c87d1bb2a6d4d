import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type ResolveOptions, resolve } from "../index.js";
import { folderWith, outcome, tarWith } from "../testing/repositories.js";

/** The folder and `desc` of `name version [arch]; SECTION: value; ...`. */
function entry(line: string): [string, string] {
  const [head, ...fields] = line.split("; ");
  const [name, version, arch = "any"] = head.split(" ");
  const sections = [`NAME: ${name}`, `VERSION: ${version}`, `ARCH: ${arch}`, ...fields];
  return [`${name}-${version}/desc`, sections.map((field) => `%${field.replace(": ", "%\n")}\n\n`).join("")];
}

/** A root with one repository, `core`. */
function system(options: string, core: string[], installed: string[] = [], more: Record<string, string> = {}): string {
  const members = core.map((line) => tarWith(...entry(line)).slice(0, -1024));
  return folderWith({
    "etc/pacman.conf": `[options]\n${options}\n[core]\nServer = file:///core`,
    "core/core.db": members.join("") + "\0".repeat(1024),
    "var/lib/pacman/local/ALPM_DB_VERSION": "9\n",
    ...Object.fromEntries(installed.map(entry).map(([path, text]) => [`var/lib/pacman/local/${path}`, text])),
    ...more,
  });
}

/** The steps or the explanations, then the notes and the warnings. */
async function answer(root: string, request: ResolveOptions): Promise<string[]> {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message.replace(root, ""));
  const result = await resolve({ root, cache: false, offline: true, onWarning, ...request });
  const lines = result.ok ? outcome(result) : result.problems.flatMap((problem) => problem.explain().split("\n"));
  return [...lines, ...result.notes, ...warnings];
}

describe("pacman.conf", () => {
  test("has a note list what is held back", async () => {
    const root = system("IgnorePkg = a*", ["awl 2-1", "file 1-1", "hone 2-1"], ["awl 1-1", "file 2-1", "hone 1-1"]);
    expect(await answer(root, { update: "all" })).toEqual([
      "upgrade hone-2-1.any",
      "awl 1-1 is held back from awl 2-1, as awl is ignored",
      "file 2-1 is newer than 1-1 in core; dist-upgrade would downgrade it",
    ]);
  });

  test("brings its options along when it is given as a source", async () => {
    const other = system("Architecture = riscv64\nIgnorePkg = awl", ["awl 2-1", "hone 2-1 riscv64"]);
    const conf = readFileSync(join(other, "etc/pacman.conf"), "utf8").replace("///", `//${other}/`);
    const repos = [join(folderWith({ "own.conf": conf }), "own.conf")];
    expect(await answer(system("", [], ["awl 1-1", "hone 1-1"]), { repos, update: "all" })).toEqual([
      "upgrade hone-2-1.riscv64",
      "awl 1-1 is held back from awl 2-1, as awl is ignored",
    ]);
  });

  test("gives way to an architecture that it does not list", async () => {
    const root = system("Architecture = riscv64", ["awl 1-1 aarch64"]);
    expect(await answer(root, { install: ["awl"], arch: "aarch64" })).toEqual(["install awl-1-1.aarch64"]);
    expect(await answer(root, { install: ["awl"] })).toEqual([
      "Cannot install awl 1-1 from core, because it is built for aarch64.",
      "Ways out:",
      "  1. Add aarch64 to Architecture.",
      "  2. Take it from another repository.",
    ]);
  });

  test("may name its databases in an included file", async () => {
    const [path, text] = entry("awl 1-1");
    const more = { "etc/a/paths": "DBPath = /db/", "db/local/ALPM_DB_VERSION": "9\n", [`db/local/${path}`]: text };
    const root = system("Include = /etc/*/paths", ["awl 2-1"], [], more);
    expect(await answer(root, { update: "all" })).toEqual(["upgrade awl-2-1.any"]);
  });

  test("draws a warning for a key that pacman does not know", async () => {
    expect(await answer(system("ignorepkg = awl", ["awl 2-1"], ["awl 1-1"]), { update: "all" })).toEqual([
      "upgrade awl-2-1.any",
      '/etc/pacman.conf:2: "ignorepkg" is not a setting of [options], and has no effect',
    ]);
  });

  test.each([
    ["Include = /etc/none", ":2: there is no file /etc/none to include"],
    ["Include", ':2: "Include" needs a path'],
    ["[core", ":2: a section needs a line of the form [NAME]"],
    ["[core]\nUsage = Installs", ':3: "Installs" is not a Usage'],
  ])("is refused with its line: %j", async (text, message) => {
    await expect(answer(system(text, ["awl 1-1"]), { install: ["awl"] })).rejects.toThrow(`pacman.conf${message}`);
  });
});

describe("under pacman", () => {
  test("a partial upgrade is refused with the way to a whole one", async () => {
    const root = system("", ["awl 2-1; DEPENDS: lib=2", "lib 2-1"], ["awl 1-1; DEPENDS: lib=1", "lib 1-1"]);
    expect(await answer(root, { install: ["lib"] })).toEqual([
      "Cannot replace lib 1-1 with 2-1, because awl 1-1 needs lib = 1. Arch supports no partial upgrade.",
      "Ways out:",
      "  1. Also install awl 2-1.",
      "  2. Upgrade the whole system in the same request, with update --install.",
      "  3. Remove awl, or rebuild it for lib 2-1.",
    ]);
  });

  test("an ignored dependency is named as the cause", async () => {
    expect(await answer(system("IgnorePkg = lib", ["awl 1-1; DEPENDS: lib", "lib 1-1"]), { install: ["awl"] })).toEqual(
      [
        "Cannot install awl 1-1, because it needs lib, and lib is ignored.",
        "Ways out:",
        "  1. Also install lib.",
        "  2. Take lib out of IgnorePkg or IgnoreGroup.",
      ],
    );
  });

  test("a plan that pacman would not find has a note", async () => {
    const core = ["awl 1-1; DEPENDS: grip", "brace 1-1; PROVIDES: grip; DEPENDS: none", "hone 1-1; PROVIDES: grip"];
    expect(await answer(system("", core), { install: ["awl"] })).toEqual([
      "install awl-1-1.any",
      "install hone-1-1.any",
      "pacman would give up on this request; the plan takes hone 1-1",
    ]);
  });

  const core = ["awl 1-1; DEPENDS: grip", "brace 1-1; PROVIDES: grip", "hone 2-1; PROVIDES: grip", "file 1-1"];
  test.each<[ResolveOptions, string[], string[]]>([
    [{ install: ["awl"], prefer: ["hone"] }, [], ["install awl-1-1.any", "install hone-2-1.any"]],
    [{ install: ["awl"], exclude: ["brace"] }, [], ["install awl-1-1.any", "install hone-2-1.any"]],
    [{ install: ["*e"] }, ["file 1-1"], ["install brace-1-1.any", "install hone-2-1.any"]],
    [{ install: ["hone"], remove: ["brace"] }, [core[0], core[1]], ["erase brace-1-1.any", "install hone-2-1.any"]],
    [{ update: ["hone", "awl"] }, ["hone 1-1"], ["upgrade hone-2-1.any", "awl is not installed, so it is left out"]],
    [{ downgrade: ["file"] }, ["file 2-1"], ["downgrade file-1-1.any"]],
    [{ verify: "all" }, [core[0]], ["install brace-1-1.any"]],
  ])("what pacman has no word for works too: %j", async (request, installed, expected) => {
    expect(await answer(system("", core, installed), request)).toEqual(expected);
  });
});
