import { type KeyObject, sign } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Signer } from "./signer.js";
import { digest, type Files } from "./workspace.js";

/** Tar entries, without the end of an archive. */
export function tar(files: Files): Buffer {
  const entries = Object.entries(files).flatMap(([name, content]) => {
    const data = Buffer.from(content);
    const header = Buffer.alloc(512);
    header.write(name);
    header.write(`0000644\0${"0000000\0".repeat(2)}${data.length.toString(8).padStart(11, "0")}\0`, 100);
    header.write("00000000000\0        0", 136);
    header.write("ustar\u000000", 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, data, Buffer.alloc(-data.length & 511)];
  });
  return Buffer.concat(entries);
}

export const tarball = (files: Files) => gzipSync(Buffer.concat([tar(files), Buffer.alloc(1024)]));

/** The stanza of version 1 of a package whose file, `pool/NAME.deb`, holds its name. */
export function stanza(name: string, arch = "amd64", more = ""): string {
  const file = `Filename: pool/${name}.deb\nSize: ${name.length}\nSHA256: ${digest(name)}`;
  return `Package: ${name}\nVersion: 1\nArchitecture: ${arch}\n${file}\n${more}\n`;
}

export const installedStanza = (name: string, arch = "amd64") =>
  `Package: ${name}\nStatus: install ok installed\nVersion: 1\nArchitecture: ${arch}\n\n`;

export function debFile(name: string): Buffer {
  const control = tarball({ control: `Package: ${name}\nVersion: 1\nArchitecture: all\n` });
  const members = Object.entries({ "debian-binary": "2.0\n", "control.tar.gz": control, "data.tar.gz": tarball({}) });
  const pieces = members.flatMap(([member, { length }], at) => [
    `${member.padEnd(16)}${"0".padEnd(12)}0     0     644     ${String(length).padEnd(10)}\`\n`,
    members[at][1],
    "\n".repeat(length % 2),
  ]);
  return Buffer.concat(["!<arch>\n", ...pieces].map((piece) => Buffer.from(piece)));
}

export function release(indexes: Files, fields = "Suite: stable\n", type = "sha256"): string {
  const lines = Object.entries(indexes).map(([path, data]) => ` ${digest(data, type)} ${data.length} ${path}\n`);
  return `Origin: Test\n${fields}${type.toUpperCase()}:\n${lines.join("")}`;
}

/** The suite `stable` with the component `main` for amd64. */
export async function aptRepository(names: string[], signer?: Signer, fields = ""): Promise<Files> {
  const packages = gzipSync(names.map((name) => stanza(name)).join(""));
  const text = release({ "main/binary-amd64/Packages.gz": packages }, `Suite: stable\n${fields}`);
  return {
    ...(signer ? { "dists/stable/InRelease": await signer.clearSign(text) } : { "dists/stable/Release": text }),
    "dists/stable/main/binary-amd64/Packages.gz": packages,
    ...Object.fromEntries(names.map((name) => [`pool/${name}.deb`, name])),
  };
}

interface RpmEntry {
  arch?: string;
  release?: string;
  content?: string | Uint8Array;
  location?: string;
  format?: string;
}

export function rpmEntry(name: string, entry: RpmEntry = {}): string {
  const { arch = "noarch", release = "1", content = name, location = `href="p/${name}.rpm"`, format = "" } = entry;
  return `<package type="rpm"><name>${name}</name><arch>${arch}</arch><version epoch="0" ver="1" rel="${release}"/>
    <checksum type="sha256" pkgid="YES">${digest(content)}</checksum><size package="${content.length}"/>
    <location ${location}/><format>${format}</format></package>`;
}

export const primary = (...entries: string[]) => `<metadata xmlns:rpm="rpm">${entries.join("")}</metadata>`;

/** A repository of the given parts, each in `repodata/TYPE.gz`. */
export function rpmRepository(parts: Record<string, string>): Files {
  const packed = Object.entries(parts).map(([type, text]) => [type, gzipSync(text)] as const);
  const data = packed.map(
    ([type, bytes]) => `<data type="${type}"><checksum type="sha256">${digest(bytes)}</checksum>
      <location href="repodata/${type}.gz"/><size>${bytes.length}</size></data>`,
  );
  const files = Object.fromEntries(packed.map(([type, bytes]) => [`repodata/${type}.gz`, bytes]));
  return { "repodata/repomd.xml": `<repomd>${data.join("")}</repomd>`, ...files };
}

export const rpmRepositoryOf = (...names: string[]) =>
  rpmRepository({ primary: primary(...names.map((name) => rpmEntry(name))) });

/** Modules `db:1`, the default, and `db:2`, with the packages `db-1-1` and `db-1-2`. */
export function modularRepository(): Files {
  const stream = (id: number) =>
    `---\ndocument: modulemd\nversion: 2\ndata:\n  name: db\n  stream: "${id}"\n  version: 1\n  context: a\n` +
    `  artifacts:\n    rpms:\n    - db-0:1-${id}.noarch\n...\n`;
  const defaults = `---\ndocument: modulemd-defaults\nversion: 1\ndata:\n  module: db\n  stream: "1"\n...\n`;
  return rpmRepository({
    primary: primary(rpmEntry("db"), rpmEntry("db", { release: "2" })),
    modules: stream(1) + stream(2) + defaults,
  });
}

const words = (...numbers: number[]) => Buffer.from(Uint32Array.from(numbers).buffer).swap32();

/** An rpm header of texts, lists of one text, and bytes. */
function rpmHeader(tags: Record<number, string | [string] | Uint8Array>): Buffer {
  let index = Buffer.alloc(0);
  let store = Buffer.alloc(0);
  for (const [tag, value] of Object.entries(tags)) {
    const isBinary = value instanceof Uint8Array;
    const type = isBinary ? 7 : Array.isArray(value) ? 8 : 6;
    index = Buffer.concat([index, words(Number(tag), type, store.length, isBinary ? value.length : 1)]);
    store = Buffer.concat([store, isBinary ? value : Buffer.from(`${value}\0`)]);
  }
  return Buffer.concat([words(0x8eade801, 0, index.length / 16, store.length), index, store]);
}

const packageTags = (name: string) => ({ 1000: name, 1001: "1", 1002: "1", 1022: "noarch", 1044: "s-1-1.src.rpm" });

/** `covers` is what the signature is over; `bare header` is a header without the payload's digest. */
export async function rpmFile(name: string, signer?: Signer, covers: "header" | "bare header" | "all" = "header") {
  const payload = Buffer.from("payload");
  const header = rpmHeader({ ...packageTags(name), ...(covers === "header" ? { 5092: [digest(payload)] } : {}) });
  const packet = await signer?.sign(covers === "all" ? Buffer.concat([header, payload]) : header);
  const signature = rpmHeader(packet ? { [covers === "all" ? 1002 : 268]: packet } : { 269: "00" });
  const lead = Buffer.concat([words(0xedabeedb, 0x03000000), Buffer.alloc(68), words(5), Buffer.alloc(16)]);
  return Buffer.concat([lead, signature, Buffer.alloc(-signature.length & 7), header, payload]);
}

/** An rpm database in the ndb layout, with one package. */
export function rpmDatabase(name: string): Buffer {
  const little = (...numbers: number[]) => words(...numbers).swap32();
  const blob = rpmHeader(packageTags(name)).subarray(8);
  const padding = Buffer.alloc(-(blob.length + 28) & 15);
  const pieces = ["BlbS", little(1, 1, blob.length), blob, padding, little(0, blob.length), "BlbE"];
  const record = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  const slots = Buffer.alloc(4096, `Slot${"\0".repeat(12)}`).fill(0, 0, 32);
  slots.write("RpmP");
  slots.set(little(0, 1, 1, 2), 4);
  slots.set(little(1, 256, record.length / 16), 36);
  return Buffer.concat([slots, record]);
}

export function susetagsRepository(name: string): Files {
  const packages = `=Ver: 2.0\n=Pkg: ${name} 1 1 noarch\n=Cks: SHA256 ${digest(name)}\n=Loc: 1 ${name}.rpm\n`;
  return {
    content: `CONTENTSTYLE 11\nDATADIR data\nDESCRDIR descr\nMETA SHA256 ${digest(packages)} packages\n`,
    "descr/packages": packages,
    [`data/noarch/${name}.rpm`]: name,
  };
}

export const pacmanDesc = (name: string, version = "1-1") =>
  `%FILENAME%\n${name}.pkg.tar.zst\n\n%NAME%\n${name}\n\n%VERSION%\n${version}\n\n%ARCH%\nany\n\n%SHA256SUM%\n${digest(name)}\n\n`;

export const pacmanDatabase = (name: string, version = "1-1") =>
  tarball({ [`${name}-${version}/desc`]: pacmanDesc(name, version) });

/** `NAME-1-r0.apk` and its index in the folder `x86_64`, signed as `test.rsa.pub` if there is a key. */
export function apkRepository(name: string, key?: KeyObject): Files {
  const data = tarball({ file: name });
  const control = gzipSync(
    tar({ ".PKGINFO": `pkgname = ${name}\npkgver = 1-r0\narch = x86_64\ndatahash = ${digest(data)}\n` }),
  );
  const checksum = Buffer.from(digest(control, "sha1"), "hex").toString("base64");
  const index = tarball({ APKINDEX: `C:Q1${checksum}\nP:${name}\nV:1-r0\nA:x86_64\n\n` });
  const signature = key ? [gzipSync(tar({ ".SIGN.RSA.test.rsa.pub": sign("sha1", index, key) }))] : [];
  return {
    "x86_64/APKINDEX.tar.gz": Buffer.concat([...signature, index]),
    [`x86_64/${name}-1-r0.apk`]: Buffer.concat([control, data]),
  };
}
