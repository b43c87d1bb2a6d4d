import type { Job, JobAction, JobOptions, JobTarget, SetBit } from "@solvkit/core";
import { malformed, quote } from "../errors.js";
import type { Names } from "./names.js";
import { byLowerCase } from "./words.js";

const ACTIONS: readonly JobAction[] = [
  "noop",
  "install",
  "erase",
  "update",
  "weakenDeps",
  "multiversion",
  "lock",
  "distUpgrade",
  "verify",
  "dropOrphaned",
  "userInstalled",
  "allowUninstall",
  "favor",
  "disfavor",
  "blacklist",
  "excludeFromWeak",
];

const MODIFIERS = ["weak", "essential", "cleanDeps", "orUpdate", "forceBest", "targeted", "notByUser"] as const;

const SET_BITS: ReadonlyMap<string, SetBit> = new Map([
  ["setev", "ev"],
  ["setevr", "evr"],
  ["setarch", "arch"],
  ["setvendor", "vendor"],
  ["setrepo", "repo"],
  ["noautoset", "noAutoSet"],
]);

function spellTarget(names: Names, target: JobTarget): string {
  switch (target.kind) {
    case "solvable":
      return `pkg ${names.solvable(target.solvable)}`;
    case "name":
    case "provides":
      return `${target.kind} ${names.dep(target.dep)}`;
    case "oneOf":
      return `oneof ${target.solvables.map((solvable) => names.solvable(solvable)).join(" ") || "nothing"}`;
    case "repo":
      return `repo ${names.repo(target.repo)}`;
    case "all":
      return "all packages";
  }
}

/** The words for a job's modifiers and set bits. */
export function jobFlagWords(job: Job): string[] {
  return [
    ...MODIFIERS.filter((modifier) => job[modifier]).map((modifier) => modifier.toLowerCase()),
    ...[...SET_BITS].filter(([, bit]) => job.set.includes(bit)).map(([word]) => word),
  ];
}

/** `install name curl [weak]`. */
export function spellJob(names: Names, job: Job): string {
  const flags = jobFlagWords(job);
  return `${job.action.toLowerCase()} ${spellTarget(names, job.target)}${flags.length > 0 ? ` [${flags}]` : ""}`;
}

/** Reads a target from its kind and the words after it. */
export function parseTarget(names: Names, [kind, ...what]: readonly string[]): JobTarget {
  if (what.length === 0) throw malformed("the target is incomplete");
  if (kind === "name" || kind === "provides") return { kind, dep: names.parseDep(what.join(" ")) };
  if (kind === "oneof") {
    const words = what[0] === "nothing" ? [] : what;
    return { kind: "oneOf", solvables: words.map((word) => names.requireSolvable(word)) };
  }
  if (what.length === 1) {
    if (kind === "pkg") return { kind: "solvable", solvable: names.requireSolvable(what[0]) };
    if (kind === "repo") return { kind: "repo", repo: names.requireRepo(what[0]) };
    if (kind === "all" && what[0] === "packages") return { kind: "all" };
  }
  throw malformed(`unknown target ${quote([kind, ...what].join(" "))}`);
}

/** A job line taken apart. */
export interface JobLine {
  readonly action: JobAction;
  readonly target: readonly string[];
  readonly options: JobOptions;
}

/** Reads the verb and the flags around a job's target. An unknown flag is reported and left out. */
export function parseJobLine([verb = "", ...rest]: readonly string[], warn: (reason: string) => void): JobLine {
  const action = verb === "noobsoletes" ? "multiversion" : byLowerCase(ACTIONS, verb);
  if (action === undefined) throw malformed(`unknown job ${quote(verb)}`);
  const flags = rest.length > 2 ? /^\[(.*)\]$/.exec(rest[rest.length - 1])?.[1] : undefined;
  const modifiers: Partial<Record<(typeof MODIFIERS)[number], boolean>> = {};
  const set: SetBit[] = [];
  for (const word of flags?.split(",").filter(Boolean) ?? []) {
    const modifier = byLowerCase(MODIFIERS, word);
    const bit = SET_BITS.get(word);
    if (modifier) modifiers[modifier] = true;
    else if (bit) set.push(bit);
    else warn(`unknown job flag ${quote(word)}`);
  }
  return { action, target: flags === undefined ? rest : rest.slice(0, -1), options: { ...modifiers, set } };
}
