import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Archive, aptSituation, inDays, type System } from "./apt-archive.js";
import { runTool, type Situation, sameVerdicts, type Verdict } from "./compare.js";
import type { Signers } from "./signers.js";
import type { Files } from "./site.js";

const IN_RELEASE = "dists/s/InRelease";
const PACKAGES = "dists/s/main/binary-amd64/Packages.gz";
const ALGORITHMS =
  "rsa2048 rsa1024 dsa2048 nistp256 nistp384 nistp521 brainpoolP256r1 brainpoolP384r1 brainpoolP512r1 secp256k1";
const KEY_STATES = ["ed25519-expired", "ed25519-revoked", "ed25519-subkey", "ed25519-revoked-subkey"];
const DATE_FORMS = {
  "RFC 1123": "Fri, 01 Jan YEAR 00:00:00 GMT",
  "RFC 850": "Friday, 01-Jan-YY 00:00:00 GMT",
  asctime: "Fri Jan  1 00:00:00 YEAR",
  "short numbers": "Fri, 1 Jan YEAR 0:0:0 Z",
  "a zero offset": "Fri, 01 Jan YEAR 00:00:00 +0000",
  "another zone": "Fri, 01 Jan YEAR 00:00:00 +0200",
  "ISO 8601": "YEAR-01-01T00:00:00Z",
};

type Row = [System, ...Archive[]];

const edit = (path: string, from: string | RegExp, to: string) => (files: Files) => {
  files[path] = Buffer.from(String(files[path]).replace(from, to));
};
const inRelease = (from: string | RegExp, to: string): Row => [{}, { release: (text) => text.replace(from, to) }];
const inPackages = (from: string | RegExp, to: string): Row => [{}, { packages: (text) => text.replace(from, to) }];
const inYear = (form: string, year: string): string => form.replace("YEAR", year).replace("YY", year.slice(2));
const next = (fields: Archive["fields"], system: System = {}): Row => [
  system,
  {},
  { version: "2", fields: { Date: inDays(-1), ...fields } },
];
const login = (machine: string, source: string): Row => [
  {
    source: `${source}/private s main`,
    files: { "etc/apt/auth.conf": `machine ${machine} login user password secret\n` },
  },
  {},
];

function moveToHash(files: Files): void {
  const hash = createHash("sha256").update(files[PACKAGES] as Uint8Array);
  files[PACKAGES.replace("Packages.gz", `by-hash/SHA256/${hash.digest("hex")}`)] = files[PACKAGES];
  files[PACKAGES] = 404;
}

const SHAPES: Record<string, Row> = {
  ordinary: [{}, {}],
  "a missing component": [{ source: "HTTP s main firmware" }, {}],
  "only a missing component": [{ source: "HTTP s firmware" }, {}],
  "a component that is not declared": [{}, { fields: { Components: "other" } }],
  "a component with a folder": [{ source: "HTTP s updates/main" }, { index: "updates/main/binary-amd64/Packages.gz" }],
  "a suite with a folder": [{ source: "HTTP s/updates main" }, { folder: "dists/s/updates/" }],
  "another suite's Release": [{}, { fields: { Suite: "t", Codename: "u" } }],
  "no fields but checksums": inRelease(/^.*(?=SHA256)/s, ""),
  "an architecture that is not declared": [{}, { fields: { Architectures: "arm64" } }],
  "only binary-all": [{}, { fields: { Architectures: "all" }, index: "main/binary-all/Packages.gz" }],
  "binary-all that is not declared": [{}, { index: "main/binary-all/Packages.gz" }],
  "a flat repository": [{ source: "HTTP ./" }, { folder: "", index: "Packages.gz" }],
  "a flat repository in a folder": [{ source: "HTTP sub/" }, { folder: "sub/", index: "Packages" }],
  "a flat repository without Release": [
    { source: "HTTP ./", options: "trusted=yes" },
    { folder: "", index: "Packages", signedBy: [], after: (files) => delete files.Release },
  ],
  "a suite without Release": [
    { options: "trusted=yes" },
    { signedBy: [], after: (files) => delete files["dists/s/Release"] },
  ],
  "a Release without checksums": [{}, { sums: [] }],
  "a trusted Release without checksums": [{ options: "trusted=yes" }, { sums: [], signedBy: [] }],
  "an index that is not packed": [{}, { index: "main/binary-amd64/Packages" }],
  "only the packed index listed": inRelease(/^ .*Packages\n/m, ""),
  "only the unpacked index listed": inRelease(/^ .*Packages.gz\n/m, ""),
  "a listed form that is missing": inRelease(/^( .*Packages).gz\n/m, "$&$1.xz\n"),
  "indexes by hash alone": [{}, { fields: { "Acquire-By-Hash": "yes" }, after: moveToHash }],
  "by-hash promised and missing": [{}, { fields: { "Acquire-By-Hash": "yes" } }],
  "a stray line": inRelease("Components", "arm64\nComponents"),
  "a comment": inRelease("Label", "# ours: yes\nLabel"),
  "a blank first line": inRelease(/^/, "\n"),
  "a second stanza": inRelease(/$/, "\nOrigin: Else\n"),
  "a repeated field": inRelease("Label", "Origin: Twice\nLabel"),
  "lower-case fields": inRelease("SHA256", "sha256"),
  "CR LF": inRelease(/\n/g, "\r\n"),
  "tabs among the checksums": inRelease(/ (\w{64}) (\d+) /g, "\t$1\t$2\t"),
  "an empty list of checksums": inRelease("SHA256", "MD5Sum:\nSHA256"),
  "a checksum of the wrong length for another file": inRelease(/$/, " abc123 5 Contents-amd64\n"),
  "another file listed with two sizes": inRelease(/$/, ` ${"a".repeat(64)} 5 Release\n ${"a".repeat(64)} 6 Release\n`),
  "a checksum line without a size": inRelease(/$/, ` ${"a".repeat(64)} Contents-amd64\n`),
  "SHA-512 alone": [{}, { sums: ["sha512"] }],
  "all four checksums": [{}, { sums: ["md5", "sha1", "sha256", "sha512"] }],
  "SHA-1 alone": [{}, { sums: ["sha1"] }],
  "MD5 alone": [{}, { sums: ["md5"] }],
  "SHA-1 alone, allowed": [{ options: "allow-weak=yes" }, { sums: ["sha1"] }],
  "a changed index": [{}, { after: edit(PACKAGES, /$/, "x") }],
  "a changed package": [{}, { after: edit("pool/loom_1_all.deb", "loom", "boom") }],
  "a package without a checksum": inPackages(/SHA256.*\n/, ""),
  "a package path with ./": inPackages("pool/", "./pool/"),
  "403 for InRelease": [{}, { isDetached: true, after: (files) => Object.assign(files, { [IN_RELEASE]: 403 }) }],
  "a web page for InRelease": [
    {},
    { isDetached: true, after: (files) => Object.assign(files, { [IN_RELEASE]: "<html>Hello</html>" }) },
  ],
  "a private authority": [{ source: "HTTPS s main" }, {}],
  "a login without a scheme, over http": login("127.0.0.1", "HTTP"),
  "a login without a scheme, over https": login("127.0.0.1", "HTTPS"),
  "a login for http": login("HTTP", "HTTP"),
  "a broken file among the sources": [{ files: { "etc/apt/sources.list.d/bad.list": "<html>\n" } }, {}],
  "a broken file that apt does not read": [{ files: { "etc/apt/sources.list.d/bad.LIST": "<html>\n" } }, {}],
};

const SIGNATURES: Record<string, Row> = {
  ...Object.fromEntries(
    [...ALGORITHMS.split(" "), ...KEY_STATES].map((key): [string, Row] => [`a key ${key}`, [{}, { signedBy: [key] }]]),
  ),
  "Release.gpg, armored": [{}, { isDetached: true, signing: ["--armor"] }],
  "Release.gpg, binary": [{}, { isDetached: true }],
  "no signature": [{}, { signedBy: [] }],
  "no signature, trusted": [{ options: "trusted=yes" }, { signedBy: [] }],
  "no signature, allowed": [{ options: "allow-insecure=yes" }, { signedBy: [] }],
  "an unknown key": [{ keys: ["ed25519-other"] }, {}],
  "an unknown key, trusted": [{ keys: ["ed25519-other"], options: "trusted=yes" }, {}],
  "a known and an unknown key": [{ keys: ["ed25519"] }, { signedBy: ["ed25519-other", "ed25519"] }],
  "a good and an expired key": [{}, { signedBy: ["ed25519-expired", "ed25519"] }],
  "a missing Signed-By file": [{ options: "signed-by=ROOT/missing.gpg" }, {}],
  "a bad signature": [{}, { after: edit(IN_RELEASE, "Mill", "Mall") }],
  "a bad signature, trusted": [{ options: "trusted=yes" }, { after: edit(IN_RELEASE, "Mill", "Mall") }],
  "a signature with SHA-1": [{}, { signedBy: ["rsa2048"], signing: ["--digest-algo", "SHA1"] }],
  "an expired signature": [{}, { signing: ["--default-sig-expire", "1d"] }],
  "a critical notation": [{}, { signing: ["--sig-notation", "!rule@keys.example=1"] }],
  "text before the signed part": [{}, { after: edit(IN_RELEASE, /^/, "Origin: Else\n") }],
  "text after the signed part": [{}, { after: edit(IN_RELEASE, /$/, "Origin: Else\n") }],
  "an unsigned repository on this machine": [
    {
      source: "file:ROOT/local ./",
      files: {
        "local/Packages": "Package: loom\nVersion: 1\nArchitecture: all\nFilename: loom.deb\nSize: 1\n",
        "local/loom.deb": "x",
      },
    },
    {},
  ],
};

const TIMES: Record<string, Row> = {
  ...Object.fromEntries(
    Object.entries(DATE_FORMS).flatMap(([name, form]): [string, Row][] => [
      [`Date in ${name}`, [{}, { fields: { Date: inYear(form, "2021") } }]],
      [`Valid-Until in ${name}`, [{}, { fields: { "Valid-Until": inYear(form, "2060") } }]],
      [`a past Valid-Until in ${name}`, [{}, { fields: { "Valid-Until": inYear(form, "2021") } }]],
    ]),
  ),
  "no Date": [{}, { fields: { Date: undefined } }],
  "a future Date": [{}, { fields: { Date: inDays(1) } }],
  "a future Date, not checked": [{ options: "check-date=no" }, { fields: { Date: inDays(1) } }],
  "a future Date, allowed": [{ options: "date-max-future=200000" }, { fields: { Date: inDays(1) } }],
  "expired, not checked": [{ options: "check-valid-until=no" }, { fields: { "Valid-Until": inDays(-1) } }],
  "expired, trusted": [{ options: "trusted=yes" }, { fields: { "Valid-Until": inDays(-1) } }],
  "expired, within valid-until-min": [{ options: "valid-until-min=900000" }, { fields: { "Valid-Until": inDays(-1) } }],
  "past valid-until-max": [{ options: "valid-until-max=3600" }, {}],
  "within valid-until-max": [{ options: "valid-until-max=900000" }, {}],
  "no Date, with valid-until-max": [{ options: "valid-until-max=3600" }, { fields: { Date: undefined } }],
  "a newer Release": next({}),
  "an older Release": next({ Date: inDays(-9) }),
  "an older Release, dates not checked": next({ Date: inDays(-9) }, { options: "check-date=no" }),
  "a Release that has lost its Date": next({ Date: undefined }),
  ...Object.fromEntries(
    ["Origin", "Label", "Codename", "Suite", "Version"].map((name) => [`a changed ${name}`, next({ [name]: "new" })]),
  ),
  "a dropped Origin": next({ Origin: undefined }),
  "an added Origin": [{}, { fields: { Origin: undefined } }, { version: "2", fields: { Date: inDays(-1) } }],
  "newly NotAutomatic": next({ NotAutomatic: "yes" }),
  "no longer signed, allowed": [
    { options: "allow-insecure=yes" },
    {},
    { version: "2", signedBy: [], fields: { Date: inDays(-1) } },
  ],
  "no longer signed, trusted": [
    { options: "trusted=yes" },
    {},
    { version: "2", signedBy: [], fields: { Date: inDays(-1) } },
  ],
};

function situations(signers: Signers): Record<string, () => Situation> {
  const keys = ["ed25519", "ed25519-other"];
  const pinned = { fields: { "Signed-By": signers.fingerprint(keys[0]) } };
  const rows: Record<string, Row> = {
    ...SHAPES,
    ...SIGNATURES,
    ...TIMES,
    "the key that the last Release named": [{ keys }, pinned, { version: "2", fields: { Date: inDays(-1) } }],
    "another key than the last Release named": [
      { keys },
      pinned,
      { version: "2", signedBy: [keys[1]], fields: { Date: inDays(-1) } },
    ],
    "another key than a Release named that is still valid": [
      { keys },
      { fields: { ...pinned.fields, "Valid-Until": inDays(5) } },
      { version: "2", signedBy: [keys[1]], fields: { Date: inDays(-1) } },
    ],
    "another key than the source names": [{ keys, options: `signed-by=${signers.fingerprint(keys[1])}` }, {}],
  };
  return Object.fromEntries(
    Object.entries(rows).map(([name, [system, ...archives]]) => [name, () => aptSituation(signers, system, archives)]),
  );
}

async function fetch(root: string): Promise<Verdict> {
  const apt = (...args: string[]) => runTool("apt-get", ["-q", ...args], root, { APT_CONFIG: join(root, "apt.conf") });
  const got = (): string[] => readdirSync(root).filter((name) => name.endsWith(".deb"));
  for (const name of got()) rmSync(join(root, name));
  const update = await apt("update");
  // With `allow-insecure`, apt asks once more before it takes a package.
  const isAllowed = readFileSync(join(root, "etc/apt/sources.list"), "utf8").includes("allow-");
  const download = update.ok
    ? await apt("download", "loom", ...(isAllowed ? ["--allow-unauthenticated"] : []))
    : update;
  return {
    result: download.ok ? got()[0].split("_")[1] : "refused",
    said: `${update.said}\n${download.said}`.match(/^[EWN]: .*/gm)?.join(" ") ?? "",
  };
}

export const aptSources = sameVerdicts({ name: "apt", situations, fetch });
