import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeFiles } from "@solvkit/scenarios";
import { type ResolveRequest, resolve, SolvkitError } from "solvkit";
import { setDifference } from "../plans/outcomes.js";

const ARCH = "x86_64";

/** One of apk's own solver tests: the lines under each `@DIRECTIVE`. */
type Directives = ReadonlyMap<string, readonly string[]>;

/** What came of a test. With neither member it passed. */
export interface Verdict {
  readonly skipped?: string | undefined;
  readonly difference?: string | undefined;
}

/** The options that solvkit has no word for. */
const LACKING: Readonly<Record<string, string>> = {
  "--force-broken-world": "--force-broken-world",
  "--no-network": "--no-network",
  "--prune": "upgrade --prune",
  "-t": "add --virtual",
};

function readDirectives(path: string): Directives {
  const directives = new Map<string, string[]>();
  for (const section of readFileSync(path, "utf8").split(/^@/m).slice(1)) {
    const [name] = section.split(/\s/, 1);
    const lines = section.slice(name.length).trim().split("\n");
    directives.set(name, [...(directives.get(name) ?? []), ...lines]);
  }
  return directives;
}

/** The request for apk's arguments, or what solvkit lacks for it. */
function requestOf(args: readonly string[]): ResolveRequest | string {
  const has = (...options: string[]): boolean => options.some((option) => args.includes(option));
  const lacking = args.find((word) => Object.hasOwn(LACKING, word));
  if (lacking !== undefined) return LACKING[lacking];
  const [verb, ...names] = args.filter((word) => !word.startsWith("-"));
  const best = has("--latest");
  const scope = names.length > 0 ? names : "all";
  if (verb === "del") return { remove: names };
  if (verb === "add" && names.length === 0) return { verify: "all" };
  if (verb === "add") return { install: names, update: has("--upgrade") ? names : [], best };
  if (verb === "upgrade" && has("--ignore")) return { update: "all", hold: names };
  if (verb === "upgrade") return has("-a", "--available") ? { distUpgrade: scope, best } : { update: scope, best };
  if (verb !== "fix" || names.length === 0) return verb;
  if (has("--depends")) return "fix --depends";
  return has("--upgrade") ? { update: names } : { reinstall: names };
}

/** The tests leave architectures out, and give some packages one checksum, of which apk sees only the first. */
function completed(text: string): string {
  const seen = new Set<string>();
  const stanzas = text.split(/\n\n+/).flatMap((stanza) => {
    const identity = Buffer.from(/^C:Q1(.*)/m.exec(stanza)?.[1] ?? stanza, "base64").toString("hex");
    if (stanza.trim() === "" || seen.has(identity)) return [];
    seen.add(identity);
    return `${stanza.trim()}${/^A:/m.test(stanza) ? "" : `\nA:${ARCH}`}\n\n`;
  });
  return stanzas.join("");
}

/** What apk printed, as `+name version` and `-name`; undefined for a refusal. */
function expectedChanges(lines: readonly string[]): string[] | undefined {
  if (lines.some((line) => line.startsWith("ERROR:"))) return undefined;
  return lines.flatMap((line) => {
    const [, verb, name, version] = /^\([ \d/]+\) (\S+) ([^ @]+)\S* \((?:\S+ -> )?(\S+)\)/.exec(line) ?? [];
    return verb === undefined ? [] : verb === "Purging" ? `-${name}` : `+${name} ${version}`;
  });
}

async function ownChanges(root: string, request: ResolveRequest): Promise<string[] | undefined> {
  try {
    const result = await resolve({ root, arch: ARCH, offline: true, cache: false, ...request });
    if (!result.ok) return undefined;
    return result.steps.flatMap(({ action, package: { name, evr }, replaces }) => [
      action === "erase" ? `-${name}` : `+${name} ${evr}`,
      ...replaces.filter((old) => old.name !== name).map((old) => `-${old.name}`),
    ]);
  } catch (error) {
    if (error instanceof SolvkitError && error.code === "INVALID_ARGUMENT") return undefined;
    throw error;
  }
}

/** Runs a test in the empty folder `root`. Only the packages that change are compared, not words or order. */
export async function runSolverTest(path: string, root: string): Promise<Verdict> {
  const directives = readDirectives(path);
  const wordsOf = (name: string): string[] => directives.get(name)?.join(" ").split(/\s+/) ?? [];
  const request = requestOf(wordsOf("ARGS"));
  if (typeof request === "string") return { skipped: request };
  const packagesOf = (name: string | undefined): string =>
    name === undefined ? "" : completed(readFileSync(join(dirname(path), name), "utf8"));
  const repositories = (directives.get("REPO") ?? []).map((line, at) => {
    const [name, tag = ""] = line.split(" ").reverse();
    return { file: `repo${at}/APKINDEX`, tag, text: packagesOf(name) };
  });
  writeFiles(
    {
      ...Object.fromEntries(repositories.map(({ file, text }) => [file, text])),
      "etc/apk/repositories": repositories.map(({ file, tag }) => `ndx ${tag} ${join(root, file)}\n`).join(""),
      "etc/apk/world": wordsOf("WORLD").join("\n"),
      "lib/apk/db/installed": packagesOf(wordsOf("INSTALLED")[0]),
    },
    root,
  );
  const [ours, theirs] = [await ownChanges(root, request), expectedChanges(directives.get("EXPECT") ?? [])];
  if (ours && theirs) return { difference: setDifference(ours, theirs, "apk") };
  return { difference: ours || theirs ? `only ${ours ? "apk" : "solvkit"} refuses` : undefined };
}
