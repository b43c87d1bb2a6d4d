import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { Pool } from "@solvkit/core";
import { afterAll, expect, test } from "vitest";
import { writeSolv } from "../solv/index.js";
import { solvablesOf } from "../testing/attribute-dump.js";
import { detectFormat, loadFile } from "./index.js";

const folder = mkdtempSync(join(tmpdir(), "solvkit-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** An archive without its end marker, as apk writes them. */
function tar(files) {
  const blocks = Object.entries(files).flatMap(([name, text]) => {
    const [header, data] = [Buffer.alloc(512), Buffer.from(text)];
    header.write(name);
    header.write(data.length.toString(8).padStart(11, "0"), 124);
    header.write("        0", 148);
    header.write("ustar\u000000", 257);
    header.write(`${header.reduce((sum, byte) => sum + byte).toString(8)}\0`.padStart(7, "0"), 148);
    return [header, data, Buffer.alloc(-data.length & 511)];
  });
  return Buffer.concat(blocks);
}

/** One zstd frame that stores up to 64 KiB as they are. */
function zstd(data) {
  const head = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x38, 0, 0, 0]);
  head.writeUIntLE(data.length * 8 + 1, 6, 3);
  return Buffer.concat([head, data]);
}

async function load(path) {
  const { format, dist } = await detectFormat(path);
  const repo = new Pool({ dist }).addRepo("test");
  await loadFile(repo, path);
  return { format, dist, repo, packages: repo.solvables().map(String) };
}

async function refusal(path, dist) {
  const repo = new Pool({ dist }).addRepo("test");
  const error = await loadFile(repo, path).catch((thrown) => thrown);
  expect([repo.size, repo.repodata.length]).toEqual([0, 0]);
  return `${error.code}: ${error.message.replace(`${folder}/`, "")}`;
}

const desc = (name) => `%NAME%\n${name}\n\n%VERSION%\n1-1\n`;
const SYNC = tar({ "a-1-1/": "", "a-1-1/desc": desc("a"), "b-1-1/desc": desc("b") });

test.each([
  ["plain", SYNC],
  ["gzip", gzipSync(SYNC)],
  ["zstd", zstd(SYNC)],
])("a %s sync database is told by its content, not its name", async (kind, bytes) => {
  expect(await load(saved(`${kind}.xz`, bytes))).toMatchObject({
    format: "arch-sync",
    dist: "arch",
    packages: ["a-1-1.any", "b-1-1.any"],
  });
});

test("a sync database without packages is an empty repository", async () => {
  expect(await load(saved("none.db", gzipSync(Buffer.alloc(1024))))).toMatchObject({
    format: "arch-sync",
    packages: [],
  });
});

test("a sync database that is cut short adds nothing", async () => {
  expect(await refusal(saved("cut.db", SYNC.subarray(0, 2050)), "arch")).toMatch(/^TRUNCATED_DATA: cut\.db: /);
});

test("the local database is read in name order, and a package without desc is an error", async () => {
  saved("local/ALPM_DB_VERSION", "9\n");
  saved("local/b-1-1/desc", desc("b"));
  saved("local/a-1-1/desc", desc("a"));
  saved("local/a-1-1/files", "%FILES%\nopt/\nopt/a\n");
  const { format, repo, packages } = await load(join(folder, "local"));
  expect([format, packages]).toEqual(["arch-local", ["a-1-1.any", "b-1-1.any"]]);
  expect(repo.solvables()[0].lookupFiles()).toEqual(["/opt", "/opt/a"]);
  saved("local/c-1-1/files", "");
  expect(await refusal(join(folder, "local"), "arch")).toMatch(/^FILE_NOT_FOUND: local\/c-1-1\/desc: /);
});

test("an Arch package is read even if its .PKGINFO comes late", async () => {
  const bytes = zstd(tar({ ".MTREE": "x".repeat(30_000), ".PKGINFO": "pkgname = a\npkgver = 1-1\n" }));
  const path = saved("a.pkg.tar.zst", bytes);
  const { format, repo, packages } = await load(path);
  expect([format, packages]).toEqual(["arch-package", ["a-1-1.any"]]);
  const [a] = repo.solvables();
  expect([a.lookupLocation().path, a.lookupNum("solvable:downloadsize")]).toEqual([path, bytes.length]);
  expect(await refusal(saved("bare.tar", tar({ ".MTREE": "x" })), "arch")).toBe(
    "WRONG_FORMAT: bare.tar: the archive has no .PKGINFO",
  );
});

const SIGNATURE = gzipSync(tar({ ".SIGN.RSA.key.rsa.pub": "signature" }));
const indexOf = (text) => Buffer.concat([SIGNATURE, gzipSync(tar({ DESCRIPTION: "main", APKINDEX: text }))]);

test("an Alpine index is read from its archive or as text, and only then has locations", async () => {
  const text = "P:a\nV:1-r0\n\n";
  const paths = [saved("APKINDEX.tar.gz", indexOf(text)), saved("APKINDEX", text), saved("db/installed", text)];
  const loads = await Promise.all(paths.map(load));
  expect(loads.map(({ format, repo }) => [format, repo.solvables()[0].lookupLocation()?.path])).toEqual([
    ["apk-index", "a-1-r0.apk"],
    ["apk-index-text", "a-1-r0.apk"],
    ["apk-installed", undefined],
  ]);
});

test("damage in an Alpine index names the member and the line", async () => {
  expect(await refusal(saved("bad.tar.gz", indexOf("P:a\nV:1\nD:b<\n")), "apk")).toBe(
    'MALFORMED: bad.tar.gz/APKINDEX:3: "b<" is not a valid dependency',
  );
});

test.each([
  ["a signed", [SIGNATURE]],
  ["an unsigned", []],
])("%s Alpine package gets the checksum that an index would list", async (kind, signature) => {
  const control = gzipSync(tar({ ".PKGINFO": "pkgname = a\npkgver = 1-r0\n" }));
  const bytes = Buffer.concat([...signature, control, gzipSync(tar({ "usr/bin/a": "program" }))]);
  const { format, repo } = await load(saved(`${kind}.apk`, bytes));
  expect(format).toBe("apk-package");
  expect(solvablesOf(repo)).toEqual([
    {
      name: "a",
      evr: "1-r0",
      arch: "noarch",
      provides: ["a=1-r0"],
      sourcename: true,
      mediadir: folder,
      mediafile: `${kind}.apk`,
      downloadsize: bytes.length,
      hdrid: `sha1:${createHash("sha1").update(control).digest("hex")}`,
    },
  ]);
});

test.each([
  ["rpm", { evr: "1-1", arch: "noarch" }],
  ["deb", { evr: "1-1", arch: "amd64" }],
  ["arch", { evr: "1-1", arch: "any" }],
  ["apk", { evr: "1-r0", arch: "aarch64" }],
  [undefined, { evr: "1-1", arch: "x86_64" }],
])("a .solv file suggests its distribution (%s), and loads into a pool of any", async (dist, identity) => {
  const source = new Pool().addRepo("source");
  source.addSolvable({ name: "fig", ...identity });
  const path = saved(`${dist}.solv.gz`, gzipSync(writeSolv(source, { userData: Uint8Array.of(0, 1) })));
  expect(await detectFormat(path)).toEqual({ format: "solv", dist });
  expect((await loadFile(new Pool({ dist: "deb" }).addRepo("copy"), path)).added).toBe(1);
});
