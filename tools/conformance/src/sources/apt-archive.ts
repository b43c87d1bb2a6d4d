import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Situation } from "./compare.js";
import type { Signers } from "./signers.js";
import type { Files } from "./site.js";

const APT_CONF = `Dir "ROOT"; Dir::State::status "ROOT/var/lib/dpkg/status"; APT::Architecture "amd64";
APT::Architectures "amd64"; APT::Sandbox::User "root"; Acquire::Languages "none"; Acquire::Retries "0";
Acquire::https::CaInfo "AUTHORITY";\n`;
const FOLDERS = [
  "etc/apt/apt.conf.d/",
  "etc/apt/preferences.d/",
  "var/lib/apt/lists/partial/",
  "var/cache/apt/archives/partial/",
];
/** It stays in the pool, for a tool that keeps to the first state. Each package file holds its own path. */
const FIRST_DEB = "pool/loom_1_all.deb";
const SUM_FIELDS = { md5: "MD5Sum", sha1: "SHA1", sha256: "SHA256", sha512: "SHA512" };

/** How one state of an archive departs from an ordinary one. */
export interface Archive {
  readonly version?: string;
  /** Of the Release file. Undefined leaves one out. */
  readonly fields?: Record<string, string | undefined>;
  readonly folder?: string;
  readonly index?: string;
  readonly sums?: readonly (keyof typeof SUM_FIELDS)[];
  readonly packages?: (text: string) => string;
  readonly release?: (text: string) => string;
  readonly signedBy?: readonly string[];
  readonly signing?: readonly string[];
  readonly isDetached?: boolean;
  /** Changes the files once they are signed. */
  readonly after?: (files: Files) => unknown;
}

/** How a system departs from one with a single ordinary source. */
export interface System {
  readonly options?: string;
  readonly source?: string;
  readonly keys?: readonly string[];
  readonly files?: Files;
}

function digest(type: string, data: string | Uint8Array): string {
  return createHash(type).update(data).digest("hex");
}

/** A date so many days from now, as Release files have it. */
export function inDays(days: number): string {
  return new Date(Date.now() + days * 86_400_000).toUTCString().replace("GMT", "UTC");
}

function filesOf(archive: Archive, signers: Signers): Files {
  const { version = "1", folder = "dists/s/", index = "main/binary-amd64/Packages.gz", sums = ["sha256"] } = archive;
  const { packages = String, release = String, signedBy = ["ed25519"], signing } = archive;
  const deb = `pool/loom_${version}_all.deb`;
  const stanza = `Package: loom\nVersion: ${version}\nArchitecture: all\nFilename: ${deb}\nSize: ${deb.length}\nSHA256: ${digest("sha256", deb)}\n`;
  const plain = Buffer.from(packages(stanza));
  const packed = index.endsWith(".gz") ? gzipSync(plain) : plain;
  const listed = Object.entries({ [index.replace(/\.gz$/, "")]: plain, [index]: packed });
  const usual = {
    Origin: "Mill",
    Label: "Mill",
    Suite: "s",
    Codename: "s",
    Date: inDays(-2),
    Architectures: "amd64",
    Components: "main",
  };
  const fields = Object.entries({ ...usual, ...archive.fields }).flatMap(([name, value]) =>
    value ? `${name}: ${value}\n` : [],
  );
  const lists = sums.map(
    (type) =>
      `${SUM_FIELDS[type]}:\n${listed.map(([path, data]) => ` ${digest(type, data)} ${data.length} ${path}\n`).join("")}`,
  );
  const text = release([...fields, ...lists].join(""));
  const files: Files = { [FIRST_DEB]: FIRST_DEB, [deb]: deb, [folder + index]: packed };
  if (signedBy.length === 0 || archive.isDetached) files[`${folder}Release`] = text;
  if (archive.isDetached) files[`${folder}Release.gpg`] = signers.sign("--detach-sign", text, signedBy, signing);
  else if (signedBy.length > 0) files[`${folder}InRelease`] = signers.sign("--clearsign", text, signedBy, signing);
  archive.after?.(files);
  return files;
}

/** A root for apt whose one source goes through these states. */
export function aptSituation(signers: Signers, system: System, archives: readonly Archive[]): Situation {
  const served = archives.map((archive) => filesOf(archive, signers));
  const {
    options,
    source = "HTTP s main",
    keys = archives[0].signedBy?.length ? archives[0].signedBy : ["ed25519"],
  } = system;
  const root = {
    ...Object.fromEntries(FOLDERS.map((folder) => [folder, ""])),
    "apt.conf": APT_CONF,
    "var/lib/dpkg/status": "",
    "etc/apt/sources.list": `deb ${options ? `[${options}] ` : ""}${source}\n`,
    "etc/apt/trusted.gpg.d/vendor.asc": signers.export(...keys),
    ...system.files,
  };
  return { root, served };
}
