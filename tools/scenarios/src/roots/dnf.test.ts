import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openCatalog, resolve } from "solvkit";
import { expect, onTestFinished, test } from "vitest";
import { answerOf, parseScenario, rootFiles, writeFiles } from "../index.js";

/** The options for a dnf root, written as a scenario. ROOT stands for its folder. */
async function system(text) {
  const root = mkdtempSync(join(tmpdir(), "solvkit-dnf-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const scenario = parseScenario(`manager dnf\narch x86_64\n${text.replaceAll("ROOT", root)}\nrequest\n`, "test");
  writeFiles(await rootFiles(scenario, root), root);
  return { root, arch: "x86_64", cache: false };
}

const update = (id, name, cve) =>
  `<update type="security" version="1"><id>${id}</id><severity>Low</severity><references><reference type="cve" id="${cve}"/></references>` +
  `<pkglist><collection><package name="${name}" version="2" release="1" arch="x86_64"/></collection></pkglist></update>`;

const WITH_ADVISORIES = `
repo base
  awl 2-1 x86_64
  saw 2-1 x86_64
  pen 2-1 x86_64; Requires: nowhere
installed
  awl 1-1 x86_64
  saw 1-1 x86_64
  pen 1-1 x86_64
file repos/base/repodata/updateinfo.xml
  | <updates>${update("A-1", "awl", "CVE-1")}${update("A-1", "saw", "CVE-2")}${update("A-2", "pen", "CVE-3")}</updates>`;

test("a plan lists the advisories that it mends, and notes those that stay open", async () => {
  const { advisories, notes } = await resolve({ ...(await system(WITH_ADVISORIES)), security: true, cves: ["CVE-9"] });
  expect({ advisories, notes }).toEqual({
    advisories: [{ id: "A-1", category: "security", severity: "Low", cves: ["CVE-1", "CVE-2"] }],
    notes: ["no advisory is about CVE-9", "A-2 is not mended: pen stays too old"],
  });
});

test("an advisory on several elements is one patch", async () => {
  const catalog = await openCatalog(await system(WITH_ADVISORIES));
  const patches = (await catalog.patches()).map(({ name, references }) => [name, references.toSorted()]);
  const { changes } = answerOf(await catalog.resolve({ install: ["patch:A-1"] }));
  expect(patches).toEqual([
    ["patch:A-1", ["CVE-1", "CVE-2"]],
    ["patch:A-2", ["CVE-3"]],
  ]);
  expect(changes.filter((line) => !line.includes("patch:"))).toEqual([
    "+ awl 2-1 x86_64",
    "+ saw 2-1 x86_64",
    "- awl 1-1 x86_64",
    "- saw 1-1 x86_64",
  ]);
});

test("dnf 5's version lock admits what meets all the conditions of an entry", async () => {
  const options = await system(`
repo base
  awl 2-1 x86_64
  awl 3-1 x86_64
  awl 4-1 x86_64
file etc/dnf/versionlock.toml
  | [[packages]]
  | name = "awl"
  | conditions = [{key = "evr", comparator = "<", value = "4"}, {key = "evr", comparator = "!=", value = "0:3-1"}]`);
  expect(answerOf(await resolve({ ...options, install: ["awl"] }))).toEqual({ changes: ["+ awl 2-1 x86_64"] });
  expect(answerOf(await resolve({ ...options, install: ["awl-4"] }))).toEqual({
    refused: '"awl-4" is ruled out by a version lock.',
  });
});

test("$releasever comes from the release package before os-release", async () => {
  const options = await system(`
repo v7.2 enabled=0
  awl 1-1 x86_64
installed
  oak-release 9-1 noarch; Provides: system-release(releasever) = 7.2
file etc/os-release
  | VERSION_ID=7
file etc/yum.repos.d/oak.repo
  | [oak]
  | baseurl=file://ROOT/repos/v$releasever`);
  expect(answerOf(await resolve({ ...options, install: ["awl"] }))).toEqual({ changes: ["+ awl 1-1 x86_64"] });
});

test("build dependencies turn on the source repository of each enabled one", async () => {
  const options = await system(`
repo base
  saw 1-1 x86_64
repo base-source enabled=0
  awl 1-1 src; Requires: saw`);
  expect(answerOf(await resolve({ ...options, buildDep: ["awl"] }))).toEqual({ changes: ["+ saw 1-1 x86_64"] });
});

test("a refusal names the protected package that would have to go", async () => {
  const options = await system(`
installed
  awl 1-1 x86_64; Requires: libawl
  libawl 1-1 x86_64
file etc/dnf/protected.d/awl.conf
  | awl`);
  const { problems } = await resolve({ ...options, manager: "dnf", remove: ["libawl"], allowErasing: true });
  expect(problems.map((problem) => problem.explanation().summary)).toEqual(["Cannot remove awl, which is protected."]);
});

test("the elements of an advisory count together even if their versions differ", async () => {
  const options = await system(WITH_ADVISORIES.replace('version="1"', 'version="2"'));
  const { advisories } = await resolve({ ...options, install: ["patch:A-1"] });
  expect(advisories.map(({ id }) => id)).toEqual(["A-1"]);
});
