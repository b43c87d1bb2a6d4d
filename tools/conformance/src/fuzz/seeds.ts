import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateRawSync } from "node:zlib";
import { type Distribution, Pool } from "@solvkit/core";
import { readTar, readUnpacked } from "@solvkit/io";
import { readRpm } from "@solvkit/readers/rpm";
import { writeSolv } from "@solvkit/readers/solv";
import { corpusFile, corpusPath } from "../harness/corpus.js";
import { runPeer } from "../harness/peer.js";
import { buildDeb, buildPackageArchive, buildRpms, samplePath } from "../readers/samples.js";
import type { Input, Target } from "./targets.js";

function target(name: string, dist: Distribution, parser: Input["parser"], bytes: Uint8Array, base?: Input): Target {
  // A copy, since a view would take its whole buffer to the worker.
  return { name, dist, parser, bytes: new Uint8Array(bytes), base };
}

const sample = (name: string): Uint8Array => readFileSync(samplePath(name));

/** The start of a large file: all before the `count`th `mark`, and then `ending`. */
function excerpt(bytes: Uint8Array, mark: string, count: number, ending = ""): Uint8Array {
  const text = Buffer.from(bytes.subarray(0, 500_000)).toString("latin1");
  return Buffer.from(text.split(mark, count).join(mark) + ending, "latin1");
}

const unpacked = (...parts: string[]): Promise<Uint8Array> => readUnpacked(corpusPath(...parts));

async function debian(folder: string): Promise<Target[]> {
  const packages = excerpt(await unpacked("debian-12/security/Packages.xz"), "\n\n", 3);
  return [
    target("Packages", "deb", "debPackages", packages),
    target("status", "deb", "debPackages", sample("status")),
    target("status file", "deb", "file", sample("status")),
    target("deb822", "deb", "deb822", sample("control")),
    target("Release", "deb", "release", sample("Release")),
    target(".deb file", "deb", "file", readFileSync(buildDeb(folder, "gzip"))),
  ];
}

async function rpmMd(folder: string): Promise<Target[]> {
  const { part } = buildRpms(folder);
  const primary = target("primary", "rpm", "rpmMd", await readUnpacked(part("primary")));
  const update = (name: string): Promise<Uint8Array> => unpacked("opensuse-11.0-update/repodata", name);
  const comps = await readUnpacked(corpusFile("centos-stream-9/baseos/repodata", /comps/));
  return [
    primary,
    target("primary file", "rpm", "file", primary.bytes),
    target("filelists", "rpm", "rpmMd", await readUnpacked(part("filelists")), primary),
    target("other", "rpm", "rpmMd", await readUnpacked(part("other")), primary),
    target("repomd", "rpm", "repomd", await update("repomd.xml")),
    target("updateinfo", "rpm", "updateinfo", excerpt(await update("updateinfo.xml.gz"), "<update ", 2, "</updates>")),
    target(
      "deltainfo",
      "rpm",
      "deltainfo",
      excerpt(await update("deltainfo.xml.gz"), "<newpackage", 3, "</deltainfo>"),
    ),
    target("comps", "rpm", "comps", excerpt(comps, "<group>", 3, "</comps>")),
    target("modules", "rpm", "modules", sample("modules.yaml"), primary),
  ];
}

async function rpm(folder: string): Promise<Target[]> {
  const { binary } = buildRpms(folder);
  const key = corpusPath("opensuse-11.1/gpg-pubkey-3d25d3d9-36e12d04.asc");
  const keyring = Buffer.from(readFileSync(key, "utf8").replace(/^(-|=|\w+: ).*$/gm, ""), "base64");
  const database = ["--dbpath", join(folder, "db")];
  runPeer("rpm", [...database, "--install", "--justdb", "--nodeps", "--noscripts", binary]);
  const sqlite = readFileSync(join(folder, "db/rpmdb.sqlite"));
  const ndb = await unpacked("rpmdb/ndb/Packages.db.xz");
  return [
    target(".rpm", "rpm", "rpm", readFileSync(binary)),
    target(".rpm file", "rpm", "file", readFileSync(binary)),
    target("rpm signatures", "rpm", "rpmSignatures", readFileSync(binary)),
    target("sqlite database", "rpm", "rpmdb", sqlite),
    target("ndb database", "rpm", "rpmdb", ndb),
    target("keys of a database", "rpm", "rpmdbKeys", ndb),
    target("Berkeley database", "rpm", "rpmdb", await unpacked("rpmdb/bdb/Packages.xz")),
    target("armored key", "rpm", "pubkeys", readFileSync(key)),
    target("keyring", "rpm", "pubkeys", keyring),
  ];
}

async function suseAndMageia(): Promise<Target[]> {
  const descr = async (name: string, mark = "=Pkg:", count = 4): Promise<Uint8Array> =>
    excerpt(await unpacked("opensuse-11.1/suse/setup/descr", name), mark, count);
  const packages = target("susetags", "rpm", "susetags", await descr("packages.gz"));
  const synthesis = target("synthesis", "rpm", "synthesis", sample("synthesis.hdlist"));
  return [
    packages,
    target("translations", "rpm", "susetagsExtension", await descr("packages.en.gz"), packages),
    target("disk usage", "rpm", "susetagsExtension", await descr("packages.DU.gz"), packages),
    target("patterns", "rpm", "susetags", await descr("non_oss-11.1-46.1.x86_64.pat.gz", "=Pat:", 2)),
    target("content", "rpm", "content", excerpt(await unpacked("opensuse-11.1/content"), "\n", 24)),
    target("product", "rpm", "product", sample("weaving.prod")),
    synthesis,
    target("info.xml", "rpm", "mediaInfo", sample("info.xml"), synthesis),
    target("files.xml", "rpm", "mediaInfo", sample("files.xml"), synthesis),
  ];
}

async function archAndAlpine(folder: string): Promise<Target[]> {
  const core = await unpacked("arch/core.db");
  const [desc] = readTar(core, { filter: ({ name }) => name.endsWith("/desc") });
  const [index] = readTar(await unpacked("alpine-3.17/APKINDEX.tar.gz"), { filter: ({ name }) => name === "APKINDEX" });
  const descEnd = desc.data.byteOffset - core.byteOffset + Math.ceil(desc.data.length / 512) * 512;
  const archive = (name: string, file: string): Uint8Array => readFileSync(buildPackageArchive(folder, name, file));
  const apk3 = (path: string): Uint8Array => readFileSync(corpusPath("apk-v3", path));
  const apk3Package = inflateRawSync(apk3("repo/x86_64/teapot-1.2-r0.apk").subarray(4));
  return [
    target("desc", "arch", "archDatabase", desc.data),
    target("sync database file", "arch", "file", core.subarray(0, descEnd)),
    target("Arch .PKGINFO", "arch", "archPackageInfo", sample("arch.PKGINFO")),
    target("Arch package file", "arch", "file", archive("arch.PKGINFO", "arch.tar")),
    target("APKINDEX", "apk", "apkIndex", excerpt(index.data, "\n\n", 4)),
    target("installed", "apk", "apkIndex", excerpt(await unpacked("alpine-3.17/installed"), "\n\n", 1)),
    target("apk .PKGINFO", "apk", "apkPackageInfo", sample("apk.PKGINFO")),
    target("apk package file", "apk", "file", archive("apk.PKGINFO", "apk.tar.gz")),
    target("apk 3 index", "apk", "file", apk3("variants/plain-unsigned.adb")),
    target("apk 3 index, deflate", "apk", "file", apk3("repo/x86_64/Packages.adb")),
    target("apk 3 index, zstd", "apk", "file", apk3("variants/zstd-rsa.adb")),
    target("apk 3 package", "apk", "file", apk3Package),
  ];
}

async function solv(folder: string): Promise<Target[]> {
  const { binary } = buildRpms(folder);
  const repo = new Pool().addRepo("seed");
  readRpm(repo, readFileSync(binary), { changelog: true, identifiers: true });
  const own = target("solvkit's .solv", "rpm", "solv", writeSolv(repo, { userData: Uint8Array.of(1, 2) }));
  const input = excerpt(await unpacked("opensuse-11.0-update/repodata/updateinfo.xml.gz"), "<update ", 2, "</updates>");
  return [
    own,
    target(".solv file", "rpm", "file", own.bytes),
    target("extension", "rpm", "solvExtension", writeSolv(repo.repodata[0]), own),
    target("libsolv's .solv of packages", "rpm", "solv", runPeer("rpms2solv", [binary]).bytes),
    target("libsolv's .solv of patches", "rpm", "solv", runPeer("updateinfoxml2solv", [], { input }).bytes),
  ];
}

async function packed(folder: string): Promise<Target[]> {
  const input = Buffer.concat(["control", "weaving.prod", "control", "loom.spec"].map(sample));
  const pack = (program: string, ...options: string[]): Uint8Array =>
    runPeer(program, ["-c", ...options], { input }).bytes;
  writeFileSync(join(folder, "plain"), input);
  runPeer("zck", ["-o", "plain.zck", "plain"], { cwd: folder });
  return [
    ...["gzip", "xz", "lzma", "zstd", "bzip2", "lz4"].map((program) => target(program, "rpm", "unpack", pack(program))),
    target("xz without a check", "rpm", "unpack", pack("xz", "--check=none")),
    target("zchunk", "rpm", "unpack", readFileSync(join(folder, "plain.zck"))),
    target("gzip members", "rpm", "gzipMembers", Buffer.concat([pack("gzip"), pack("gzip", "-1")])),
    target("tar", "rpm", "tar", runPeer("tar", ["-b1", "--format=pax", "-c", "plain"], { cwd: folder }).bytes),
    target("ar", "rpm", "ar", readFileSync(buildDeb(folder, "gzip"))),
  ];
}

/** The inputs to mutate, in groups. Each function gets an empty folder. */
export const SEEDS: Readonly<Record<string, (folder: string) => Promise<Target[]>>> = {
  Debian: debian,
  "rpm-md": rpmMd,
  "rpm files, databases and keys": rpm,
  "susetags, products and Mageia": suseAndMageia,
  "Arch and Alpine": archAndAlpine,
  ".solv": solv,
  "compression and archives": packed,
};
