import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Transaction } from "@solvkit/transaction";
import { describe, expect, it } from "vitest";
import { commit, readRecord, rootJobs, unfinishedPackages } from "../index.js";
import { failingAt, put, scratch, system } from "../testing/fixtures.js";
import { writeRecord } from "./record-file.js";

const PATH = "var/lib/solvkit/requested.json";
/** Never change this file: roots that hold it must open in every later release. */
const VERSION_1 = readFileSync(new URL("../testing/requested-v1.txt", import.meta.url), "utf8");

const entries = (...names: string[]) => names.map((name) => ({ name, arch: "noarch" }));

describe("the file", () => {
  const expected = {
    requested: [{ name: "editor", arch: "x86_64" }],
    automatic: [
      { name: "libspell", arch: "i686" },
      { name: "libspell", arch: "x86_64" },
    ],
    unfinished: [{ name: "editor", arch: "x86_64" }],
  };

  it.each([
    ["as written", VERSION_1],
    ["with a byte-order mark and CRLF", `\uFEFF${VERSION_1.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\uFEFF${VERSION_1}`, "utf16le")],
  ])("opens in version 1 %s", (_, content) => {
    const root = scratch();
    put(root, PATH, content);
    expect(readRecord(root)).toEqual(expected);
  });

  it("is written sorted and without repeats", () => {
    const root = scratch();
    writeRecord(root, { ...expected, automatic: [...expected.automatic.toReversed(), ...expected.automatic] });
    expect(readFileSync(join(root, PATH), "utf8")).toBe(VERSION_1);
  });

  it.each([
    ['{"version": 2}', "version 2 needs a newer solvkit"],
    ["null", '"version" must be 1'],
    ['{"version": 1, "automatic": {}}', '"automatic" must be a list'],
    ['{"version": 1, "requested": ["vi"]}', 'entry 1 of "requested" needs a "name" and an "arch"'],
    ['{"version": 1', "JSON"],
  ])("refuses %s, and a commit leaves it as it is", async (content, reason) => {
    const { pool, root } = system();
    const path = put(root, PATH, content);
    const error = await commit(new Transaction(pool), { root, backend: failingAt() }).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: "RECORD_INVALID", message: expect.stringContaining(reason) });
    expect([error.message.startsWith(path), readFileSync(path, "utf8")]).toEqual([true, content]);
  });
});

describe("a commit", () => {
  it("records what was asked for, and only new packages as dependencies", async () => {
    const { pool, root, files, installed, available } = system();
    const [app, lib, asked] = [available("app"), available("lib"), installed("was-lib")];
    const erase = [installed("foreign"), installed("erased")];
    const install = [app, lib, available("foreign 2-1")];
    writeRecord(root, { requested: entries("erased"), automatic: entries("was-lib", "long-gone"), unfinished: [] });
    await commit(new Transaction(pool, { install, erase }), {
      root,
      files,
      requested: [app, asked],
      backend: failingAt(),
    });
    expect(readRecord(root)).toEqual({
      requested: entries("app", "was-lib"),
      automatic: entries("lib"),
      unfinished: [],
    });
  });

  it("hands a package's standing on to what replaces it", async () => {
    const { pool, root, files, installed, available } = system();
    const erase = ["wanted", "lib", "lib2", "foreign"].map((name) => installed(name));
    const install = [
      available("new-wanted", { obsoletes: ["wanted"] }),
      available("new-lib", { obsoletes: ["lib"] }),
      available("merged", { obsoletes: ["lib2", "foreign"] }),
    ];
    writeRecord(root, { requested: entries("wanted"), automatic: entries("lib", "lib2"), unfinished: [] });
    await commit(new Transaction(pool, { install, erase }), { root, files, requested: [], backend: failingAt() });
    expect(readRecord(root)).toEqual({
      requested: entries("new-wanted"),
      automatic: entries("new-lib"),
      unfinished: [],
    });
  });

  it("marks nothing as a dependency unless it is told what was asked for", async () => {
    const { pool, root, files, available } = system();
    await commit(new Transaction(pool, { install: [available("app")] }), { root, files, backend: failingAt() });
    expect(readRecord(root).automatic).toEqual([]);
  });

  it("does not have a package with several versions verified after a failure", async () => {
    const { pool, root, files, installed, available } = system();
    installed("kernel");
    const install = [available("kernel 2-1")];
    const transaction = new Transaction(pool, { install, multiversion: install });
    await commit(transaction, { root, files, requested: [], backend: failingAt("kernel") });
    expect(readRecord(root)).toEqual({ requested: [], automatic: [], unfinished: [] });
  });

  it("records the plan before the first step, and after a failure only what came", async () => {
    const { pool, root, files, available } = system();
    const install = [available("lib"), available("app", { requires: ["lib"] })];
    let early: unknown;
    const prepared = failingAt("app");
    const backend = {
      apply(...args: Parameters<typeof prepared.apply>) {
        early ??= readRecord(root);
        return prepared.apply(...args);
      },
    };
    await commit(new Transaction(pool, { install }), { root, files, requested: [install[1]], backend });
    expect(early).toEqual({ requested: entries("app"), automatic: entries("lib"), unfinished: entries("app", "lib") });
    expect(readRecord(root)).toEqual({ requested: [], automatic: entries("lib"), unfinished: entries("lib") });
  });
});

describe("rootJobs", () => {
  const described = (jobs: ReturnType<typeof rootJobs>) =>
    jobs.map((job) => `${job.action} ${job.solvables().join(" ")}`);

  it("protects everything in a root that another tool filled", () => {
    const { pool, root, installed } = system();
    for (const name of ["a", "b"]) installed(name);
    expect(described(rootJobs(pool, root))).toEqual(["userInstalled a-1-1.noarch b-1-1.noarch"]);
  });

  it("tells architectures apart, and verifies what a failed commit left", () => {
    const { pool, root, installed } = system();
    for (const text of ["libspell 1 x86_64", "libspell 1 s390", "editor 1 x86_64"]) installed(text);
    put(root, PATH, VERSION_1);
    expect(described(rootJobs(pool, root))).toEqual([
      "userInstalled libspell-1.s390 editor-1.x86_64",
      "verify editor-1.x86_64",
    ]);
  });

  it("verifies what dpkg has not configured, and installs again what it has not unpacked whole", () => {
    const { pool, root, installed, available } = system({ dist: "deb" });
    const states = {
      fine: "install ok installed",
      raw: "install ok half-configured",
      torn: "install reinstreq half-installed",
      leaving: "deinstall ok half-installed",
    };
    const stanzas = Object.entries(states).map(([name, state]) => {
      installed(`${name} 2`);
      return `Package: ${name}\nStatus: ${state}\nArchitecture: all\nVersion: 2\nDescription: x\n Status: none\n`;
    });
    for (const text of ["torn 1", "torn 2", "leaving 2"]) available(text);
    put(root, "var/lib/dpkg/status", stanzas.join("\n"));
    expect(unfinishedPackages(pool, root).map(({ name }) => name)).toEqual(["raw", "torn"]);
    expect(described(rootJobs(pool, root).slice(1))).toEqual([
      "verify raw-2.all",
      "verify torn-2.all",
      "install torn-2.all",
    ]);
  });
});
