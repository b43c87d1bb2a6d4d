import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { PlanJson } from "solvkit";
import { agreement, type Check, type Context, ensure } from "../harness/check.js";
import { corpusPath } from "../harness/corpus.js";
import { runPeer } from "../harness/peer.js";
import { Random } from "../harness/random.js";
import { runSolvkit } from "../plans/command.js";
import { centos } from "../plans/repositories.js";

const ANY_STATUS = [0, 1, 2, 3, 4, 5];
const CUT_OFF = /cut off|cut short|truncated|ends (early|in|before)|unexpected end/i;

const SECURITY = "debian-12/security/Packages.xz";
const fromCorpus = (path: string): Buffer => readFileSync(corpusPath(path));
const piped = (input: Buffer, program: string, ...args: string[]): Buffer => runPeer(program, args, { input }).bytes;
const packages = (): Buffer => piped(fromCorpus(SECURITY), "xz", "-dc");
const packedPrimary = (): Buffer => readFileSync(centos().files[0]);
const primary = (): Buffer => piped(packedPrimary(), "gzip", "-dc");

/** A plain `Packages` file is not here: it has no end mark, so most cuts leave a valid file. */
const WHOLE_FILES: Readonly<Record<string, () => Buffer>> = {
  "Packages.xz": () => fromCorpus(SECURITY),
  "Packages.gz": () => piped(packages(), "gzip", "-1"),
  "Packages.lzma": () => piped(packages(), "xz", "--format=lzma", "-0"),
  "Packages.zst": () => piped(packages(), "zstd"),
  "Packages.bz2": () => piped(packages(), "bzip2", "-1"),
  "Packages.lz4": () => piped(packages(), "lz4", "-c"),
  "primary.xml": primary,
  "primary.xml.gz": packedPrimary,
  "primary.xml.zck": () => fromCorpus("zchunk/primary.xml.zck"),
  "primary.solv": () => piped(primary(), "rpmmd2solv"),
  "core.db": () => fromCorpus("arch/core.db"),
  "APKINDEX.tar.gz": () => fromCorpus("alpine-3.17/APKINDEX.tar.gz"),
};

/** What is wrong with the way the command refuses a file, if anything. */
function refusalFaults(what: string, path: string, cause: RegExp, cache: string): string[] {
  const args = ["install", "bash", "--repo", path, "--cache-dir", cache];
  const { status, stdout, stderr } = runSolvkit(args, { statuses: ANY_STATUS });
  const isClear = /^.+\n$/.test(stderr) && stderr.includes(path) && cause.test(stderr.replaceAll(path, ""));
  return status === 2 && stdout === "" && isClear ? [] : [`${what}: status ${status}, ${JSON.stringify(stderr)}`];
}

function cutOff(name: string, { quick, seed, scratch }: Context): string {
  const whole = WHOLE_FILES[name]();
  const [path, cache] = [join(scratch(), name), scratch()];
  // The whole file must load. That also fills the cache, which must not answer for the copies.
  writeFileSync(path, whole);
  runSolvkit(["list", "--repo", path, "--cache-dir", cache]);
  const random = new Random(seed);
  const inner = Array.from({ length: quick ? 1 : 10 }, () => random.between(1000, whole.length - 3));
  // Two bytes, since plain text is whole without its last newline.
  const lengths = [...inner, whole.length - 2, ...(quick ? [] : [200])];
  const faults = lengths.flatMap((length) => {
    writeFileSync(path, whole.subarray(0, length));
    return refusalFaults(`${length} of ${whole.length} bytes`, path, CUT_OFF, cache);
  });
  return agreement(lengths.length, faults, "copies get status 2 and one line with the file and the cause");
}

function unusableFiles({ scratch }: Context): string {
  const page = Buffer.from("<!DOCTYPE html>\n<html><body><h1>404 Not Found</h1></body></html>\n");
  const wrongFormat = /format|HTML|metadata/;
  const cases: [string, Buffer | undefined, RegExp][] = [
    ["missing", undefined, /no such|not exist|not found/i],
    ["empty", Buffer.alloc(0), /empty/],
    ["empty.gz", piped(Buffer.alloc(0), "gzip"), /empty/],
    ["page.xz", page, wrongFormat],
    ["page.gz", piped(page, "gzip"), wrongFormat],
    ["table", fromCorpus("rpm-version-pairs.tsv"), wrongFormat],
  ];
  const [folder, cache] = [scratch(), scratch()];
  const faults = cases.flatMap(([name, bytes, cause]) => {
    if (bytes) writeFileSync(join(folder, name), bytes);
    return refusalFaults(name, join(folder, name), cause, cache);
  });
  return agreement(cases.length, faults, "files get status 2 and one line with the file and the cause");
}

function unknownPackages({ scratch }: Context): string {
  const options = ["--repo", corpusPath(SECURITY), "--arch", "amd64", "--cache-dir", scratch()];
  const slips = Object.entries({ opnessl: "openssl", "firefox-ers": "firefox-esr", chromiun: "chromium" });
  const faults = slips.flatMap(([typed, meant]) => {
    const { status, stdout, stderr } = runSolvkit(["install", typed, ...options], { statuses: ANY_STATUS });
    const said = stdout + stderr;
    return status === 1 && said.includes(typed) && said.includes(meant) ? [] : `${typed}: status ${status}, ${said}`;
  });
  return agreement(slips.length, faults, "slips get status 1 and the name that was meant");
}

function cowsayOnThisMachine({ scratch }: Context): string {
  const lists = "/var/lib/apt/lists";
  const hasLists = existsSync(lists) && readdirSync(lists).some((name) => name.includes("_Packages"));
  ensure(hasLists, "This check needs a Debian system on which apt-get update has run");
  const env = { XDG_CACHE_HOME: scratch() };
  const text = runSolvkit(["install", "cowsay"], { env }).stdout;
  const { steps }: PlanJson = JSON.parse(runSolvkit(["install", "cowsay", "--json"], { env }).stdout);
  const listing = runPeer("dpkg-query", ["-W", "-f", `\${db:Status-Status} \${Package}\n`]).stdout;
  const installed = new Set([...listing.matchAll(/^installed (.+)$/gm)].map(([, name]) => name));
  const names = steps.map((step) => step.package.name);
  ensure(installed.has("cowsay") || names.includes("cowsay"), "The plan lacks cowsay");
  for (const { action, package: subject } of steps) {
    const { name } = subject;
    ensure(action === (installed.has(name) ? "upgrade" : "install"), `The plan has the step "${action} ${name}"`);
    ensure(text.includes(name), `The text of the plan lacks ${name}`);
  }
  return `plans ${names.join(", ") || "nothing, as cowsay is installed"}`;
}

/** What the command line does with input that is wrong, and with none at all. */
export const checks: Check[] = [
  { name: "missing, empty and wrong-format files", run: unusableFiles },
  ...Object.keys(WHOLE_FILES).map((name): Check => ({ name: `a cut-off ${name}`, run: (run) => cutOff(name, run) })),
  { name: "unknown packages", run: unknownPackages },
  { name: "install cowsay with no options", run: cowsayOnThisMachine },
];
