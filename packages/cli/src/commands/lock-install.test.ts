import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readRecord } from "solvkit/commit";
import { describe, expect, test } from "vitest";
import { buildDeb, buildRpm, hasTools, run } from "../testing/packages.js";
import { workspace } from "../testing/run.js";

const isRoot = process.getuid?.() === 0;

const DEB = {
  build: buildDeb,
  arch: "amd64",
  needs: (dep: string) => `Depends: ${dep}`,
  supplants: (name: string) => [`Conflicts: ${name}`, `Replaces: ${name}`],
  runs: isRoot && hasTools("dpkg", "dpkg-deb"),
  installed: (root: string) => run("dpkg-query", `--root=${root}`, "-W").replaceAll("\t", " "),
};

const RPM = {
  build: buildRpm,
  arch: "x86_64",
  needs: (dep: string) => `Requires: ${dep}`,
  supplants: (name: string) => [`Obsoletes: ${name}`],
  runs: isRoot && hasTools("rpm", "rpmbuild"),
  installed(root: string) {
    const [database] = run("find", root, "-name", "rpmdb.sqlite", "-printf", "%h\n").split("\n");
    return run("rpm", "--dbpath", database, "-qa", "--qf", "%{NAME} %{VERSION}\n");
  },
};

describe.for([
  ["deb", DEB],
  ["rpm", RPM],
] as const)("%s", { timeout: 60_000 }, ([, tool]) => {
  const installed = (root: string) => tool.installed(root).trim().split("\n").sort();

  function project() {
    const place = workspace();
    const repo = join(place.folder, "project/repo");
    tool.build(repo, { name: "till", version: "1", fields: [tool.needs("coins, paper")] });
    for (const name of ["coins", "paper"]) tool.build(repo, { name, version: "1" });
    const ok = (line: string) => {
      const { status, stdout, stderr } = place.solvkit(line);
      expect(status, stderr).toBe(0);
      return stdout;
    };
    ok(`lock till coins --repo project/repo --arch ${tool.arch} -o project/image.lock`);
    return { ...place, repo, ok, at: (path: string) => join(place.folder, path) };
  }

  test.skipIf(!tool.runs)("a moved lock gives two roots with the same packages, files and SBOMs", () => {
    const { ok, at } = project();
    const sboms = (what: string) => ["cyclonedx", "spdx"].map((format) => ok(`sbom ${what} --format ${format}`));
    const ofLock = sboms("--lockfile project/image.lock");
    renameSync(at("project"), at("moved"));
    expect(sboms("--lockfile moved/image.lock")).toEqual(ofLock);
    const plan = JSON.parse(ok("install --lockfile moved/image.lock --root one --json"));
    expect(plan.steps.map((step) => step.package.name)).toEqual(["coins", "paper", "till"]);
    expect(readdirSync(at("."))).not.toContain("one");
    for (const root of ["one", "two"]) {
      const { steps } = JSON.parse(ok(`install --lockfile moved/image.lock --root ${root} --commit -y --json`));
      expect(steps.map(({ stage }) => stage)).toEqual(["done", "done", "done"]);
      expect(installed(at(root))).toEqual(["coins 1", "paper 1", "till 1"]);
    }
    const [one, two] = ["one", "two"].map((root) => run("find", at(root), "-printf", "%P %y %m\n").split("\n").sort());
    expect(one).toEqual(two);
    expect(run("diff", "-r", at("one/opt"), at("two/opt"))).toBe("");
    const ofRoot = sboms("--root one");
    expect(sboms("--root two")).toEqual(ofRoot);
    const purls = (text: string) => text.match(/pkg:[^"]+/g);
    expect(purls(ofLock[0])).toHaveLength(3);
    for (const text of [ofLock[1], ...ofRoot]) expect(purls(text)).toEqual(purls(ofLock[0]));
    rmSync(at("moved/repo"), { recursive: true });
    expect(ok("install --lockfile moved/image.lock --root one --commit -y")).toBe("Nothing to do.\n");
    const removal = JSON.parse(ok(`remove till --clean-deps --root one --arch ${tool.arch} --json`));
    expect(removal.steps.map((step) => step.package.name).sort()).toEqual(["paper", "till"]);
  });

  test.skipIf(!tool.runs)("a lock on a base upgrades and replaces there, and refuses any other root", () => {
    const { ok, at, repo, solvkit } = project();
    ok("install --lockfile project/image.lock --root one --commit -y");
    tool.build(repo, { name: "till", version: "2", fields: [tool.needs("cards, paper")] });
    tool.build(repo, { name: "cards", version: "1", fields: tool.supplants("coins") });
    ok(`lock cards till=2 --allow-erasing --root one --repo project/repo --arch ${tool.arch} -o project/next.lock`);
    expect(solvkit("install --lockfile project/next.lock --root two --commit -y")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("two: the lock was made on 3 installed packages, and the 0 here are not those"),
    });
    ok("install --lockfile project/next.lock --root one --commit -y");
    expect(installed(at("one"))).toEqual(["cards 1", "paper 1", "till 2"]);
    expect(ok("install --lockfile project/next.lock --root one --commit -y")).toBe("Nothing to do.\n");
    expect(solvkit("install --lockfile project/image.lock --root one").stderr).toMatch(
      /empty root, but this one has cards-1/,
    );
  });

  test.skipIf(!tool.runs)(
    "a root that is halfway is finished, and a changed file stops the commit before it starts",
    () => {
      const { ok, at, repo, solvkit } = project();
      ok(`install paper --repo project/repo --arch ${tool.arch} --root one --commit -y`);
      const file = join(repo, readdirSync(repo).find((name) => name.startsWith("till")) ?? "");
      const good = readFileSync(file);
      writeFileSync(file, Buffer.from(good).reverse());
      const { status, stdout } = solvkit("install --lockfile project/image.lock --root one --commit -y --json");
      expect([status, JSON.parse(stdout).error.code, installed(at("one"))]).toEqual([
        3,
        "CHECKSUM_MISMATCH",
        ["paper 1"],
      ]);
      writeFileSync(file, good);
      ok("install --lockfile project/image.lock --root one --commit -y");
      expect(installed(at("one"))).toEqual(["coins 1", "paper 1", "till 1"]);
    },
  );
});

// The first release wrote this lock. Only the folder and the facts of the files, which are built here, are replaced.
test.skipIf(!DEB.runs)("a lock of version 1 is checked, installed and described", { timeout: 60_000 }, () => {
  const { folder, solvkit, write } = workspace();
  const repo = join(folder, "repo");
  buildDeb(repo, {
    name: "till",
    version: "2+b1",
    fields: ["Depends: coins", "Recommends: paper", "Source: tills (2)"],
  });
  for (const name of ["coins", "paper"]) buildDeb(repo, { name, version: "1" });
  const released = readFileSync(new URL("../testing/released.lock", import.meta.url), "utf8");
  const facts = /"(file:[^"]+deb)",\s+"size": \d+,\s+"checksum": "[^"]+"/g;
  const text = released.replaceAll("/srv/shop", folder).replace(facts, (_, url) => {
    const bytes = readFileSync(new URL(url));
    return `"${url}", "size": ${bytes.length}, "checksum": "sha256:${createHash("sha256").update(bytes).digest("hex")}"`;
  });
  write("image.lock", text);
  expect(solvkit("lock --check image.lock").stdout).toBe("image.lock is current.\n");
  expect(solvkit("download --lockfile image.lock --dest out --index").status).toBe(0);
  expect(solvkit("install --lockfile image.lock --root root --commit -y").status).toBe(0);
  expect(DEB.installed(join(folder, "root"))).toBe("coins 1\npaper 1\ntill 2+b1\n");
  const { requested } = readRecord(join(folder, "root"));
  expect(requested.map(({ name }) => name)).toEqual(["coins", "till"]);
  const { components } = JSON.parse(solvkit("sbom --lockfile image.lock").stdout);
  expect(components[2].pedigree).toEqual({ ancestors: [{ type: "library", name: "tills" }] });
  expect(readFileSync(join(folder, "image.lock"), "utf8")).toBe(text);
});
