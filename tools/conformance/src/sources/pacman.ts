import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import { runTool, type Situation, sameVerdicts, type Verdict } from "./compare.js";
import { Signers } from "./signers.js";
import { type Files, putFiles } from "./site.js";

const PACKAGE = "loom-1-1-any.pkg.tar.gz";
const KEYRING = "etc/pacman.d/gnupg";
/** The keyring has the first two, and has signed only the first into trust. */
const KEYS = { good: "ed25519", untrusted: "ed25519-added", unknown: "ed25519-other" };
/** The question whether a missing key is to be fetched, whose default `--ask` turns to no. */
const IMPORT_QUESTION = "64";
const LEVELS = [
  "Required DatabaseOptional",
  "Required",
  "Optional",
  "Never",
  "Required DatabaseNever",
  "Optional TrustAll",
];

type Signing = keyof typeof KEYS | "bad" | "no";

/** The signatures of the database and of the package. */
const SIGNINGS: [Signing, Signing][] = [
  ["no", "good"],
  ["no", "no"],
  ["no", "bad"],
  ["no", "unknown"],
  ["no", "untrusted"],
  ["good", "good"],
  ["good", "no"],
  ["bad", "good"],
  ["unknown", "good"],
];

function tarOf(folder: string, files: Files): Buffer {
  putFiles(folder, files);
  return runPeer("tar", ["-cz", "-C", folder, ...Object.keys(files)]).bytes;
}

/** The files of a keyring as `pacman-key --init`, `--add` and `--lsign-key` leave it. It can reach no key server. */
function keyringOf(signers: Signers, home: string): Files {
  putFiles(home, { "pubring.gpg": "", "gpg.conf": "disable-dirmngr\nno-permission-warning\n" });
  const own = new Signers(home);
  own.fingerprint("ed25519-master");
  own.gpg(["--import"], signers.export(KEYS.good, KEYS.untrusted));
  own.gpg(["--quick-lsign-key", signers.fingerprint(KEYS.good)]);
  own.gpg(["--check-trustdb"]);
  own.close();
  return Object.fromEntries(
    ["pubring.gpg", "trustdb.gpg", "gpg.conf"].map((name) => [`${KEYRING}/${name}`, readFileSync(join(home, name))]),
  );
}

function situations(signers: Signers, scratch: Context["scratch"]): Record<string, () => Situation> {
  const keyring = keyringOf(signers, scratch());
  const archive = tarOf(scratch(), { ".PKGINFO": "pkgname = loom\npkgver = 1-1\narch = any\n" });
  const sum = createHash("sha256").update(archive).digest("hex");
  const desc = {
    FILENAME: PACKAGE,
    NAME: "loom",
    VERSION: "1-1",
    ARCH: "any",
    PACKAGER: "Mill <mill@keys.example>",
    CSIZE: archive.length,
    SHA256SUM: sum,
  };
  const signatureOf = (data: Buffer, signing: Exclude<Signing, "no">): Buffer =>
    signing === "bad"
      ? signers.sign("--detach-sign", "other", [KEYS.good])
      : signers.sign("--detach-sign", data, [KEYS[signing]]);
  const signed = (name: string, data: Buffer, signing: Signing): Files =>
    signing === "no" ? { [name]: data } : { [name]: data, [`${name}.sig`]: signatureOf(data, signing) };
  const databaseOf = (fields: object): Buffer =>
    tarOf(scratch(), {
      "loom-1-1/desc": Object.entries(fields)
        .map(([key, value]) => `%${key}%\n${value}\n\n`)
        .join(""),
    });
  const situation = (
    level: string,
    [ofDatabase, ofPackage]: [Signing, Signing],
    server = "HTTP",
    fields: object = desc,
  ): Situation => {
    const files = { ...signed("vendor.db", databaseOf(fields), ofDatabase), ...signed(PACKAGE, archive, ofPackage) };
    const conf = `[options]\nArchitecture = x86_64\n[vendor]\n${level && `SigLevel = ${level}\n`}Server = ${server}\n`;
    const folders = { "var/lib/pacman/": "", "packages/": "", "hooks/": "" };
    return { root: { ...files, ...keyring, ...folders, "etc/pacman.conf": conf }, served: [files] };
  };
  const rows = LEVELS.flatMap((level) =>
    SIGNINGS.map((pair) => [
      `${level}: ${pair[0]} database signature, ${pair[1]} package signature`,
      () => situation(level, pair),
    ]),
  );
  const PGPSIG = signatureOf(archive, "good").toString("base64");
  return {
    ...Object.fromEntries(rows),
    "no SigLevel and no signature": () => situation("", ["no", "no"]),
    "a package signature that is only in the database": () =>
      situation(LEVELS[0], ["no", "no"], "HTTP", { ...desc, PGPSIG }),
    "a folder, no SigLevel and no signature": () => situation("", ["no", "no"], "file://ROOT"),
    "a folder with a signed package": () => situation(LEVELS[0], ["no", "good"], "file://ROOT"),
    "a folder with an unsigned package": () => situation(LEVELS[0], ["no", "no"], "file://ROOT"),
    "a folder with a signed database": () => situation("Required", ["good", "good"], "file://ROOT"),
    "a folder without the demanded database signature": () => situation("Required", ["no", "good"], "file://ROOT"),
    "a folder with a bad optional database signature": () => situation(LEVELS[0], ["bad", "good"], "file://ROOT"),
  };
}

async function fetch(root: string): Promise<Verdict> {
  const paths = {
    root: "",
    config: "etc/pacman.conf",
    dbpath: "var/lib/pacman",
    gpgdir: KEYRING,
    cachedir: "packages",
    hookdir: "hooks",
    logfile: "log",
  };
  const places = Object.entries(paths).flatMap(([option, path]) => [`--${option}`, join(root, path)]);
  const { ok, said } = await runTool(
    "pacman",
    [...places, "--noconfirm", "--ask", IMPORT_QUESTION, "-Syw", "loom"],
    root,
  );
  return { result: ok ? "1" : "refused", said };
}

export const pacmanSources = sameVerdicts({ name: "pacman", situations, fetch });
