import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { Pool } from "@solvkit/core";
import { poolFromSnapshot, snapshotOf } from "@solvkit/core/internal";
import { afterAll, describe, expect, it } from "vitest";
import { solvablesOf } from "../testing/attribute-dump.js";
import { attachFileLists, detectFormat, loadDebFiles, loadDpkgDatabase, loadFile } from "./index.js";

const scratch = mkdtempSync(join(tmpdir(), "readers-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** A new folder with these files. */
function folderOf(files) {
  const folder = mkdtempSync(join(scratch, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const fileOf = (content) => join(folderOf({ input: content }), "input");

async function load(path, options = {}) {
  const repo = new Pool({ dist: (await detectFormat(path)).dist }).addRepo("test");
  await loadFile(repo, path, options);
  return repo;
}

const namesIn = (repo) => repo.solvables().map((one) => one.name);
const stanza = (name) => `Package: ${name}\nVersion: 1\nArchitecture: all\n`;
const [SUM_A, SUM_B] = ["a".repeat(32), "b".repeat(32)];
const PRIMARY = `<metadata>
<package><name>a</name><version ver="1"/><checksum type="md5">${SUM_A}</checksum><file>/usr/bin/a</file></package>
<package><name>b</name><version ver="1"/><checksum type="md5">${SUM_B}</checksum></package></metadata>`;

describe("a file", () => {
  it.each([
    [`# comment\n${stanza("a")}`, "deb-packages", "deb"],
    [gzipSync(stanza("a")), "deb-packages", "deb"],
    [Buffer.from(`\ufeff${stanza("a")}`, "utf16le"), "deb-packages", "deb"],
    [gzipSync(`<?xml version="1.0"?><!-- <updates> -->${PRIMARY}`), "rpm-md-primary", "rpm"],
    ["<updates/>", "rpm-md-updateinfo", "rpm"],
    ['<!DOCTYPE comps SYSTEM "comps.dtd"><comps/>', "rpm-md-comps", "rpm"],
    ["---\ndocument: modulemd\n", "rpm-md-modules", "rpm"],
  ])("%# is told by its content", async (content, format, dist) => {
    expect(await detectFormat(fileOf(content))).toEqual({ format, dist });
  });

  it.each([
    ["", "EMPTY_INPUT: F: the file is empty"],
    [gzipSync(""), "EMPTY_INPUT: F: the file is empty"],
    [gzipSync(PRIMARY).subarray(0, 60), "TRUNCATED_DATA: F: the gzip data is cut off"],
    [PRIMARY.slice(0, 60), "TRUNCATED: F:2: the file is cut off before </metadata>"],
    ["<?xml vers", "TRUNCATED: F: the file is cut off before its first XML element"],
    [
      `${stanza("a")}\nPackage: b`,
      'TRUNCATED: F:5: the file is cut off: the stanza of b ends before its "Version" field',
    ],
    ["<!DOCTYPE html><html><body>404", "WRONG_FORMAT: F: this is an HTML page, not package metadata"],
    ["<Error><Code/></Error>", 'WRONG_FORMAT: F: this is an XML document of the kind "Error", not package metadata'],
    ["Not found\n", 'WRONG_FORMAT: F: this is text that starts with "Not found", not package metadata'],
    ["\x7fELF\0\0", "WRONG_FORMAT: F: this is binary data of an unknown kind, not package metadata"],
    ["Origin: a\nSuite: b\n", "WRONG_FORMAT: F: this is a Release file; binary packages are listed in a Packages file"],
    [
      `${stanza("a")}Binary: a\nDirectory: pool/a\n`,
      "WRONG_FORMAT: F: this is an index of source packages; binary packages are listed in a Packages file",
    ],
    ["<filelists/>", "WRONG_FORMAT: F: this only adds to the packages of a primary file; read that first"],
  ])("%# is refused in one line", async (content, refusal) => {
    const path = fileOf(content);
    const error = await load(path).catch((thrown) => thrown);
    expect(`${error.code}: ${error.message.replace(path, "F")}`).toBe(refusal);
  });

  it("must exist, fit the pool and keep to the size limit", async () => {
    const repo = new Pool({ dist: "rpm" }).addRepo("test");
    await expect(loadFile(repo, join(scratch, "none"))).rejects.toMatchObject({ code: "FILE_NOT_FOUND" });
    await expect(loadFile(repo, fileOf(stanza("a")))).rejects.toThrow("this is deb metadata, but the pool is for rpm");
    await expect(loadFile(repo, fileOf(gzipSync(PRIMARY)), { maxSize: 99 })).rejects.toMatchObject({
      code: "SIZE_LIMIT",
    });
  });

  it("may be empty when its format is given", async () => {
    const repo = new Pool({ dist: "deb" }).addRepo("test");
    expect((await loadFile(repo, fileOf(""), { format: "deb-packages" })).added).toBe(0);
  });
});

describe("Debian's folders and packages", () => {
  function debOf(control) {
    const header = Buffer.alloc(512);
    header.write("./control");
    header.write(`${control.length.toString(8).padStart(11, "0")}\0`, 124);
    header.write("        0", 148);
    header.write("ustar\x0000", 257);
    const sum = header.reduce((total, byte) => total + byte, 0);
    header.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
    const tar = Buffer.concat([header, Buffer.from(control.padEnd(1536, "\0"))]);
    const members = {
      "debian-binary": Buffer.from("2.0\n"),
      "control.tar.gz": gzipSync(tar),
      "data.tar": Buffer.alloc(1024),
    };
    const pieces = Object.entries(members).flatMap(([name, data]) => [
      Buffer.from(
        `${name.padEnd(16)}${"0".padEnd(12)}0     0     ${"644".padEnd(8)}${`${data.length}`.padEnd(10)}\`\n`,
      ),
      data,
      Buffer.from(data.length % 2 ? "\n" : ""),
    ]);
    return Buffer.concat([Buffer.from("!<arch>\n"), ...pieces]);
  }

  it("count the files of status.d as installed, and skip removed packages", async () => {
    const folder = folderOf({
      status: `${stanza("a")}Status: install ok installed\n\n${stanza("gone")}Status: deinstall ok config-files\n`,
      "status.d/b": stanza("b"),
      "status.d/b.md5sums": `${SUM_A}  usr/bin/b\n`,
    });
    expect(namesIn(await load(folder))).toEqual(["a", "b"]);
    expect(namesIn(await load(join(folder, "status.d")))).toEqual(["b"]);
  });

  it("take an empty status as no packages, and a missing one as an error", async () => {
    const repo = new Pool({ dist: "deb" }).addRepo("test");
    expect((await loadDpkgDatabase(repo, folderOf({ status: "" }))).added).toBe(0);
    await expect(loadDpkgDatabase(repo, folderOf({}))).rejects.toMatchObject({ code: "FILE_NOT_FOUND" });
  });

  it("prefer the index of a flat repository to its package files", async () => {
    const folder = folderOf({ "Packages.gz": gzipSync(stanza("listed")), "a.deb": debOf(stanza("a")) });
    expect(namesIn(await load(folder))).toEqual(["listed"]);
  });

  it("give a .deb its location, size and checksum", async () => {
    const deb = debOf(`${stanza("a")}Depends: b\n`);
    expect(solvablesOf(await load(folderOf({ "a_1_all.deb": deb })))).toEqual([
      {
        name: "a",
        arch: "all",
        evr: "1",
        provides: ["a = 1"],
        requires: ["b"],
        sourcename: true,
        mediafile: "a_1_all.deb",
        downloadsize: deb.length,
        checksum: `sha256:${createHash("sha256").update(deb).digest("hex")}`,
      },
    ]);
    expect(namesIn(await load(fileOf(deb)))).toEqual(["a"]);
  });

  it("load no .deb if one is cut off", async () => {
    const repo = new Pool({ dist: "deb" }).addRepo("test");
    const files = [fileOf(debOf(stanza("a"))), fileOf(debOf(stanza("b")).subarray(0, -10))];
    await expect(loadDebFiles(repo, files)).rejects.toMatchObject({ code: "TRUNCATED_DATA", path: files[1] });
    expect(repo.size).toBe(0);
  });
});

describe("an rpm-md repository", () => {
  const FILELISTS = `<filelists><package pkgid="${SUM_B}"><file>/opt/b</file></package></filelists>`;
  const repomdOf = (hrefs) =>
    `<repomd>${Object.entries(hrefs)
      .map(([type, href]) => `<data type="${type}"><location href="${href}"/></data>`)
      .join("")}</repomd>`;

  /** A part whose content is undefined is listed but absent. */
  function repositoryOf(parts) {
    const all = Object.entries({ primary: PRIMARY, ...parts });
    const files = all.flatMap(([type, text]) => (text === undefined ? [] : [[`repodata/${type}`, gzipSync(text)]]));
    const repomd = repomdOf(Object.fromEntries(all.map(([type]) => [type, `repodata/${type}`])));
    return folderOf({ "repodata/repomd.xml": repomd, ...Object.fromEntries(files) });
  }

  const ownersOf = (pool, path) => pool.whatProvides(path).map((one) => one.name);

  it("is named by its folder, its repodata or its index, and needs no part that was not asked for", async () => {
    const folder = repositoryOf({ other: undefined, filelists: undefined, updateinfo: "damaged" });
    for (const path of [folder, `${folder}/`, `${folder}/repodata`, `${folder}/repodata/repomd.xml`]) {
      expect(namesIn(await load(path))).toEqual(["a", "b"]);
    }
  });

  it("gives the chosen parts, from whichever variant is there", async () => {
    const folder = repositoryOf({
      updateinfo: "<updates><update><id>1</id></update></updates>",
      group: undefined,
      group_gz: "<comps><group><id>g</id></group></comps>",
    });
    const repo = await load(folder, { parts: ["comps", "updateinfo", "deltainfo"] });
    expect(namesIn(repo)).toEqual(["a", "b", "patch:1", "group:g"]);
  });

  it("is loaded whole or not at all", async () => {
    const repo = new Pool().addRepo("test");
    const folder = repositoryOf({ updateinfo: "<updates>" });
    const file = join(folder, "repodata/updateinfo");
    await expect(loadFile(repo, folder, { parts: ["updateinfo"] })).rejects.toMatchObject({ code: "TRUNCATED", file });
    expect([repo.size, repo.meta.keys()]).toEqual([0, []]);
  });

  it("cannot point outside its folder", async () => {
    const folder = folderOf({ "repodata/repomd.xml": repomdOf({ primary: "../primary.xml" }) });
    await expect(load(folder)).rejects.toMatchObject({ code: "UNSAFE_PATH" });
  });

  it("has its file lists read only when a path has no provider without them", async () => {
    const repo = await load(repositoryOf({ filelists: FILELISTS }));
    const isWaiting = () => repo.repodata.some((area) => area.stubKeys !== undefined);
    repo.addSolvable({ name: "user", requires: ["/usr/bin/a", "/opt/b"] });
    expect([ownersOf(repo.pool, "/usr/bin/a"), isWaiting()]).toEqual([["a"], true]);
    expect([ownersOf(repo.pool, "/opt/b"), isWaiting()]).toEqual([["b"], false]);
  });

  it("can read its file lists after a snapshot", async () => {
    const repo = await load(repositoryOf({ filelists: FILELISTS }));
    repo.addSolvable({ name: "user", requires: ["/opt/b"] });
    const { columns, attributes } = snapshotOf(repo.pool);
    const restored = poolFromSnapshot(Buffer.concat(columns), () => Buffer.concat(attributes));
    await attachFileLists(restored);
    expect(ownersOf(restored, "/opt/b")).toEqual(["b"]);
  });

  it("warns when file lists are needed but absent", async () => {
    const warnings = [];
    const folder = repositoryOf({ filelists: undefined });
    const repo = await load(folder, { onWarning: (warning) => warnings.push(warning.message) });
    repo.addSolvable({ name: "user", requires: ["/opt/b"] });
    expect(ownersOf(repo.pool, "/opt/b")).toEqual([]);
    expect(warnings).toEqual([
      `${join(folder, "repodata/filelists")}: the file lists are missing, so only the paths in primary are known`,
    ]);
  });

  it("hides the packages of streams that are off", async () => {
    const modules = "document: modulemd\ndata: {name: m, stream: 1, artifacts: {rpms: [b-0:2-1.noarch]}}\n";
    const primary = PRIMARY.replace('<name>b</name><version ver="1"/>', '<name>b</name><version ver="2" rel="1"/>');
    const folder = repositoryOf({ primary, modules });
    expect(ownersOf((await load(folder)).pool, "b")).toEqual([]);
    expect(ownersOf((await load(folder, { parts: [] })).pool, "b")).toEqual(["b"]);
  });
});
