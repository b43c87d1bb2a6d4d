import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildPackages } from "../commit/build-packages.js";
import type { Context } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import { runTool, type Situation, sameVerdicts, type Verdict } from "./compare.js";
import type { Signers } from "./signers.js";
import type { Files } from "./site.js";

const [VENDOR, STRANGER] = ["rsa2048", "rsa2048-other"];
const SIGNATURE = "repodata/repomd.xml.asc";
const KEY = "gpgkey=file://ROOT/key.asc";
const BASE = "baseurl=HTTP";

/** How a repository and a system depart from a signed package under an unsigned index. */
interface Oddity {
  /** The key that signs the package; null for none. */
  readonly rpm?: string | null;
  readonly index?: string;
  readonly isIndexChanged?: boolean;
  readonly checksum?: string;
  readonly served?: Files;
  readonly root?: Files;
  readonly isKeyImported?: boolean;
  /** It follows a repository with a later revision and version 2. */
  readonly goesBack?: boolean;
}

const metalink = (url: string): string =>
  `<?xml version="1.0"?>\n<metalink version="3.0" xmlns="http://www.metalinker.org/"><files><file name="repomd.xml"><resources><url protocol="http" type="http" preference="100">${url}/repodata/repomd.xml</url></resources></file></files></metalink>`;

/** The lines of the `.repo` file are parted by `;`. */
const ROWS: Record<string, [lines: string, oddity?: Oddity]> = {
  "signed packages": [`${BASE};gpgcheck=1;${KEY}`],
  "an unsigned package": [`${BASE};gpgcheck=1;${KEY}`, { rpm: null }],
  "a stranger's package": [`${BASE};gpgcheck=1;${KEY}`, { rpm: STRANGER }],
  "an unsigned package, not checked": [`${BASE};gpgcheck=0`, { rpm: null }],
  "an unsigned package, with gpgcheck set nowhere": [BASE, { rpm: null }],
  "an unsigned package, with gpgcheck in dnf.conf": [
    `${BASE};${KEY}`,
    { rpm: null, index: VENDOR, root: { "etc/dnf/dnf.conf": "[main]\ngpgcheck=1\n" } },
  ],
  "both signed": [`${BASE};gpgcheck=1;repo_gpgcheck=1;${KEY}`, { index: VENDOR }],
  "an unsigned package under a signed index": [
    `${BASE};gpgcheck=1;repo_gpgcheck=1;${KEY}`,
    { rpm: null, index: VENDOR },
  ],
  "only the index checked": [`${BASE};gpgcheck=0;repo_gpgcheck=1;${KEY}`, { rpm: null, index: VENDOR }],
  "a demanded index signature that is missing": [`${BASE};gpgcheck=1;repo_gpgcheck=1;${KEY}`],
  "a demanded index signature that is bad": [
    `${BASE};gpgcheck=1;repo_gpgcheck=1;${KEY}`,
    { index: VENDOR, isIndexChanged: true },
  ],
  "a demanded index signature by a stranger": [`${BASE};gpgcheck=1;repo_gpgcheck=1;${KEY}`, { index: STRANGER }],
  "an unasked index signature that is bad": [`${BASE};gpgcheck=1;${KEY}`, { index: VENDOR, isIndexChanged: true }],
  "an unasked index signature by a stranger": [`${BASE};gpgcheck=1;${KEY}`, { index: STRANGER }],
  "a web page for an unasked signature": [`${BASE};gpgcheck=1;${KEY}`, { served: { [SIGNATURE]: "<html>" } }],
  "status 500 for an unasked signature": [`${BASE};gpgcheck=1;${KEY}`, { served: { [SIGNATURE]: 500 } }],
  "SHA-1 under an unasked signature": [`${BASE};gpgcheck=1;${KEY}`, { index: VENDOR, checksum: "sha1" }],
  "SHA-1 under a demanded signature": [
    `${BASE};gpgcheck=1;repo_gpgcheck=1;${KEY}`,
    { index: VENDOR, checksum: "sha1" },
  ],
  "a changed package": [`${BASE};gpgcheck=0`, { served: { "loom-1.rpm": "other" } }],
  "the key on the same server": ["baseurl=HTTPS;sslcacert=AUTHORITY;gpgcheck=1;gpgkey=HTTPS/key.asc"],
  "the key over plain http": [`${BASE};gpgcheck=1;gpgkey=HTTP/key.asc`],
  "no key": [`${BASE};gpgcheck=1`],
  "a key that was imported": [`${BASE};gpgcheck=1`, { isKeyImported: true }],
  "quoted values": [`baseurl="HTTP";gpgcheck='1';gpgkey="file://ROOT/key.asc"`],
  "a login": ["baseurl=HTTP/private;gpgcheck=0;username=user;password=secret"],
  "a first base URL that is empty": ["baseurl=HTTP/none HTTP;gpgcheck=0"],
  "variables in a mirror list": ["mirrorlist=HTTP/list;gpgcheck=0", { served: { list: "# near\nHTTP/$basearch/\n" } }],
  "variables in a metalink": ["metalink=HTTP/list;gpgcheck=0", { served: { list: metalink("HTTP/$basearch") } }],
  "a broken file among the sources": [`${BASE};gpgcheck=0`, { root: { "etc/yum.repos.d/bad.repo": "<html>\n" } }],
  "a section without a URL beside it": [
    `${BASE};gpgcheck=0`,
    { root: { "etc/yum.repos.d/bad.repo": "[bad]\nname=bad\n" } },
  ],
  "a wrong value beside it": [
    `${BASE};gpgcheck=0`,
    { root: { "etc/yum.repos.d/bad.repo": "[bad]\nbaseurl=HTTP\nenabled=0\ngpgcheck=maybe\n" } },
  ],
  "an older index": [`${BASE};gpgcheck=1;${KEY}`, { goesBack: true }],
  "a folder with signed packages": [`baseurl=file://ROOT/local;gpgcheck=1;${KEY}`],
  "a folder with an unsigned package": [`baseurl=file://ROOT/local;gpgcheck=1;${KEY}`, { rpm: null }],
  "a folder with a signed index": [`baseurl=file://ROOT/local;gpgcheck=0;repo_gpgcheck=1;${KEY}`, { index: VENDOR }],
  "a folder without the demanded index signature": [`baseurl=file://ROOT/local;gpgcheck=0;repo_gpgcheck=1;${KEY}`],
};

function under(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
}

function situations(signers: Signers, scratch: Context["scratch"]): Record<string, () => Situation> {
  const built = ["1", "2"].map((version) => buildPackages("rpm", scratch(), [{ name: "loom", version }]));
  const repository = (version: number, { rpm = VENDOR, index, isIndexChanged, checksum = "sha256" }: Oddity): Files => {
    const [folder, name] = [scratch(), `loom-${version}.rpm`];
    copyFileSync(join(built[version - 1], name), join(folder, name));
    if (rpm) {
      const macros = [
        `_gpg_name ${signers.fingerprint(rpm)}`,
        `_gpg_path ${signers.home}`,
        "__gpg /usr/bin/gpg",
        `_dbpath ${scratch()}`,
      ];
      runPeer("rpmsign", [...macros.flatMap((macro) => ["--define", macro]), "--addsign", join(folder, name)]);
    }
    runPeer("createrepo_c", [
      "--no-database",
      "--checksum",
      checksum,
      "--revision",
      `${version}000`,
      "--set-timestamp-to-revision",
      folder,
    ]);
    const paths = [name, ...readdirSync(join(folder, "repodata")).map((part) => `repodata/${part}`)];
    const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))]));
    const signed = `${files["repodata/repomd.xml"]}${isIndexChanged ? " " : ""}`;
    return index ? { ...files, [SIGNATURE]: signers.sign("--detach-sign", signed, [index], ["--armor"]) } : files;
  };
  const situation = (lines: string, oddity: Oddity = {}): Situation => {
    const [files, key] = [repository(1, oddity), signers.export(VENDOR)];
    const last = { ...files, ...under("x86_64", files), "key.asc": key, ...oddity.served };
    const root = {
      ...under("local", files),
      "key.asc": key,
      "etc/dnf/dnf.conf": "[main]\n",
      "etc/yum.repos.d/vendor.repo": `[vendor]\nname=vendor\n${lines.replaceAll(";", "\n")}\n`,
      ...oddity.root,
    };
    const prepare = (at: string): void => {
      if (oddity.isKeyImported)
        runPeer("rpm", ["--root", at, "--import", join(at, "key.asc")], { env: { HOME: "/root" } });
    };
    return { root, served: oddity.goesBack ? [repository(2, oddity), last] : [last], prepare };
  };
  return Object.fromEntries(Object.entries(ROWS).map(([name, row]) => [name, () => situation(...row)]));
}

async function fetch(root: string): Promise<Verdict> {
  const settings = [`reposdir=${root}/etc/yum.repos.d`, "tsflags=test", "retries=1", "skip_if_unavailable=0"];
  const place = [`--installroot=${root}`, `--config=${root}/etc/dnf/dnf.conf`, "--releasever=1", "--forcearch=x86_64"];
  const args = [
    "-y",
    "--noplugins",
    "--refresh",
    ...place,
    ...settings.map((one) => `--setopt=${one}`),
    "install",
    "loom",
  ];
  const { ok, said } = await runTool("dnf", args, root);
  return { result: (ok && /^ loom +noarch +(\d)/m.exec(said)?.[1]) || "refused", said };
}

export const dnfSources = sameVerdicts({ name: "dnf", situations, fetch });
