import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { armor } from "../pubkey/armor.js";
import { packet, sampleKey } from "../pubkey/testing/keys.js";
import { newRepo } from "../rpm/testing/repos.js";
import { headerBlob, packageBlob, rpmFile } from "../rpm/testing/samples.js";
import { bdbFile, ndbFile, sqliteFile, writeAheadLog } from "../rpmdb/testing/databases.js";
import { solvablesOf } from "../testing/attribute-dump.js";
import { detectFormat, findRpmdb, loadFile, loadProducts, loadRpmdb, loadRpmdbKeys, loadRpmFiles } from "./index.js";

/** A temporary folder with these files and links. */
function tree(files: Record<string, string | Uint8Array | { link: string }>): string {
  const root = mkdtempSync(join(tmpdir(), "solvkit-rpm-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    if (typeof content === "object" && "link" in content) symlinkSync(content.link, join(root, name));
    else writeFileSync(join(root, name), content);
  }
  return root;
}

const names = async (loading) => (await loading).solvables().map(({ name }) => name);
const ZIP = { 1: packageBlob("zip") };
const KEY = packet(6, sampleKey(1).body);

describe("the rpm database of a system", () => {
  it.each([
    ["usr/lib/sysimage/rpm/rpmdb.sqlite", sqliteFile(ZIP)],
    ["usr/lib/sysimage/rpm/Packages.db", ndbFile(ZIP)],
    ["var/lib/rpm/Packages", bdbFile(ZIP)],
    ["usr/share/rpm/rpmdb.sqlite", sqliteFile(ZIP)],
  ])("is found at %s, and read as a file or a folder", async (place, bytes) => {
    const root = tree({ [place]: bytes });
    expect(await findRpmdb(root)).toBe(join(root, place));
    for (const path of [place, dirname(place)])
      expect(await names(loadFile(newRepo(), join(root, path)))).toEqual(["zip"]);
  });

  it("is found through an absolute link, within the root", async () => {
    const root = tree({ "var/lib/rpm": { link: "/moved" }, "moved/Packages.db": ndbFile(ZIP) });
    expect(await findRpmdb(root)).toBe(join(root, "moved/Packages.db"));
  });

  it("is the newer layout that has content", async () => {
    const root = tree({ "var/lib/rpm/rpmdb.sqlite": "", "var/lib/rpm/Packages.db": "x", "var/lib/rpm/Packages": "x" });
    expect(await findRpmdb(root)).toBe(join(root, "var/lib/rpm/Packages.db"));
  });

  it("is absent from an empty root, but an error when it cannot be read", async () => {
    expect(await findRpmdb(tree({ usr: "a file" }))).toBeUndefined();
    const root = tree({ "var/lib/rpm/rpmdb.sqlite": "" });
    await expect(loadRpmdb(newRepo(), await findRpmdb(root))).rejects.toMatchObject({ code: "EMPTY_INPUT" });
    await expect(findRpmdb(tree({ "var/lib/rpm": { link: "rpm" } }))).rejects.toMatchObject({ code: "SYMLINK_LOOP" });
  });

  it("includes the write-ahead log beside the real file", async () => {
    const newer = sqliteFile({
      ...ZIP,
      2: packageBlob("tar"),
      3: headerBlob({ 1000: "gpg-pubkey", 1005: armor(KEY) }),
    });
    const root = tree({
      "a/db": sqliteFile(ZIP),
      "a/db-wal": writeAheadLog([newer]),
      "rpmdb.sqlite": { link: "a/db" },
    });
    expect(await names(loadFile(newRepo(), join(root, "rpmdb.sqlite")))).toEqual(["tar", "zip"]);
    expect(await names(loadRpmdbKeys(newRepo(), root))).toEqual(["gpg-pubkey"]);
  });

  it("is refused while a rollback journal is open", async () => {
    const root = tree({
      "rpmdb.sqlite": sqliteFile(ZIP),
      "rpmdb.sqlite-journal": Buffer.from("d9d505f920a163d7", "hex"),
    });
    await expect(loadRpmdb(newRepo(), root)).rejects.toThrow(/rpmdb.sqlite-journal holds an unfinished transaction/);
  });

  it("is not confused with a Debian index of the same name", async () => {
    expect((await detectFormat(tree({ Packages: "Package: a\nVersion: 1\n" }))).dist).toBe("deb");
  });
});

describe(".rpm files", () => {
  it("in a folder get relative locations and checksums, however large their headers", async () => {
    const big = rpmFile(packageBlob("big", { 1005: "x".repeat(700_000) }));
    const repo = newRepo();
    await loadFile(repo, tree({ "big.rpm": big, "big.delta.rpm": "not read", README: "not read" }));
    expect(solvablesOf(repo).map((each) => [each.mediadir, each.mediafile, each.downloadsize, each.checksum])).toEqual([
      [undefined, "big.rpm", big.length, `sha256:${createHash("sha256").update(big).digest("hex")}`],
    ]);
  });

  it("are added all or none", async () => {
    const root = tree({ "a.rpm": rpmFile(packageBlob("a")), "b.rpm": "<html>" });
    const repo = newRepo();
    const loading = loadRpmFiles(repo, [join(root, "a.rpm"), join(root, "b.rpm")]);
    await expect(loading).rejects.toThrow(`${join(root, "b.rpm")}: this is not an rpm package`);
    expect(repo.size).toBe(0);
  });
});

describe("a susetags repository", () => {
  const FILES = {
    content: "CONTENTSTYLE 11\nNAME Desk\nVENDOR Acme\nDESCRDIR meta\n",
    "meta/packages.gz": gzipSync("=Pkg: a 1 1 noarch\n"),
    "meta/packages.en": "=Pkg: a 1 1 noarch\n=Sum: English\n",
    "meta/desk.pat": "=Pat: desk 1 1 noarch\n",
  };

  it.each([
    ["native", "summary"],
    ["libsolv", "summary:en"],
  ])("is read whole under the %s policy, with English as %s", async (policy, key) => {
    const repo = newRepo(policy);
    await loadFile(repo, tree(FILES));
    expect(solvablesOf(repo).map((each) => [each.name, each.vendor, each[key]])).toEqual([
      ["product:Desk", "Acme", undefined],
      ["a", "Acme", "English"],
      ["pattern:desk", "Acme", undefined],
    ]);
  });

  it("adds nothing if a part is damaged or lies outside it", async () => {
    const repo = newRepo();
    await expect(loadFile(repo, tree({ ...FILES, "meta/desk.pat": "=Pat: desk" }))).rejects.toThrow(/desk\.pat:1: /);
    await expect(loadFile(repo, tree({ content: "DESCRDIR ../x" }))).rejects.toMatchObject({ code: "UNSAFE_PATH" });
    expect([repo.size, repo.meta.keys()]).toEqual([0, []]);
  });

  it("can be read file by file", async () => {
    const repo = newRepo();
    const root = tree(FILES);
    for (const name of ["meta/packages.gz", "meta/packages.en"]) await loadFile(repo, join(root, name));
    expect(solvablesOf(repo).map(({ name, summary }) => [name, summary])).toEqual([["a", "English"]]);
  });
});

it("reads products.d within a root, and marks the base product", async () => {
  const root = tree({
    "etc/products.d/add-on.prod": "<product><name>AddOn</name></product>",
    "etc/products.d/desk.prod": "<product><name>Desk</name></product>",
    "etc/products.d/baseproduct": { link: "/etc/products.d/desk.prod" },
  });
  const repo = newRepo();
  await loadProducts(repo, "etc/products.d", { root });
  expect(solvablesOf(repo).map((each) => [each.name, each["product:referencefile"], each["product:type"]])).toEqual([
    ["product:AddOn", "add-on.prod", undefined],
    ["product:Desk", "desk.prod", "base"],
  ]);
  expect((await loadProducts(repo, "etc/products.d", { root: tree({}) })).added).toBe(0);
});

it("reads a Mageia medium", async () => {
  const repo = newRepo();
  const root = tree({
    "media_info/synthesis.hdlist.cz": gzipSync("@info@a-1-1.noarch@0@1@g\n"),
    "media_info/info.xml": '<media_info><info fn="a-1-1.noarch">Text</info></media_info>',
    "media_info/files.xml.gz": gzipSync('<media_info><files fn="a-1-1.noarch">/bin/a</files></media_info>'),
  });
  await loadFile(repo, root);
  expect(solvablesOf(repo).map(({ description, filelist }) => [description, filelist])).toEqual([["Text", ["/bin/a"]]]);
});

it.each([
  ["rpm", rpmFile(packageBlob("a"))],
  ["rpm-header", Buffer.concat([Buffer.from("8eade80100000000", "hex"), packageBlob("a")])],
  ["rpmdb", gzipSync(ndbFile(ZIP))],
  ["pubkey", KEY],
  ["pubkey", armor(KEY)],
  ["product", "<product><name>a</name></product>"],
  ["mdk-synthesis", "@info@a-1-1.noarch@0@1@g"],
  ["susetags", "# Patterns\n\n=Pat: a 1 1 noarch"],
  ["susetags-content", "PRODUCT a"],
])("tells the format %s from the content", async (format, content) => {
  const path = join(tree({ file: content }), "file");
  expect((await detectFormat(path)).format).toBe(format);
  expect((await loadFile(newRepo(), path)).added).toBe(1);
});
