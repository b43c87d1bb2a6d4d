import type { Random } from "../harness/random.js";
import type { Vocabulary } from "./packages.js";

/** What jobs can name. */
export interface JobScene {
  readonly vocabulary: Vocabulary;
  /** Spelled with their repositories. */
  readonly packages: readonly string[];
  readonly repos: readonly string[];
  /** Whether 32-bit and 64-bit packages are told apart. */
  readonly usesColors: boolean;
}

const MAIN_VERBS = [
  "install",
  "install",
  "install",
  "install",
  "install",
  "erase",
  "erase",
  "update",
  "update",
  "distupgrade",
];
const OTHER_VERBS = [
  "lock",
  "lock",
  "verify",
  "multiversion",
  "multiversion",
  "weakendeps",
  "droporphaned",
  "userinstalled",
  "allowuninstall",
  "favor",
  "disfavor",
  "blacklist",
  "excludefromweak",
  "noop",
];

const MODIFIERS: Readonly<Record<string, readonly string[]>> = {
  install: ["weak", "essential", "cleandeps", "orupdate", "forcebest", "notbyuser"],
  erase: ["weak", "essential", "cleandeps", "cleandeps"],
  update: ["cleandeps", "forcebest", "forcebest", "targeted"],
  distupgrade: ["cleandeps", "forcebest", "targeted"],
  lock: ["weak", "essential"],
};
const SET_BITS = ["setev", "setevr", "setarch", "setvendor", "setrepo", "noautoset"];
const SYSTEM_WIDE = ["update", "distupgrade", "verify", "droporphaned", "allowuninstall"];

function randomTarget(random: Random, scene: JobScene, verb: string): string {
  const { vocabulary, packages, repos, usesColors } = scene;
  const name = random.pick(vocabulary.names);
  const isUpdate = verb === "update" || verb === "distupgrade";
  // Since libsolv 0.7.23, update targets respect colours, and erasing one architecture lifts the lock-step.
  if (usesColors && isUpdate) return "all packages";
  if (usesColors && verb === "erase") return `name ${vocabulary.ranged(name)}`;
  if (random.chance(SYSTEM_WIDE.includes(verb) ? 0.5 : 0.005)) return "all packages";
  if (random.chance(isUpdate ? 0.25 : 0.015)) return `repo ${random.pick(repos)}`;
  if (verb === "weakendeps" || random.chance(0.2)) return `pkg ${random.pick(packages)}`;
  if (random.chance(0.1)) return `oneof ${random.sample(packages, random.between(2, 3)).join(" ")}`;
  if (random.chance(0.2)) return `provides ${vocabulary.dependency(verb === "install" ? "Req" : "Prv")}`;
  if (vocabulary.archs.length > 1 && random.chance(0.1)) return `name ${name} . ${random.pick(vocabulary.archs)}`;
  return `name ${random.chance(0.5) ? name : vocabulary.ranged(name)}`;
}

function randomJob(random: Random, scene: JobScene, verb: string): string {
  const modifiers = (MODIFIERS[verb] ?? []).filter(() => random.chance(0.09));
  if (verb === "install" && random.chance(0.1)) modifiers.push(...random.sample(SET_BITS, random.between(1, 3)));
  const flags = modifiers.length > 0 ? ` [${[...new Set(modifiers)]}]` : "";
  return `job ${verb} ${randomTarget(random, scene, verb)}${flags}`;
}

/** The job lines of a case. */
export function randomJobs(random: Random, scene: JobScene): string[] {
  const verbs = [
    ...Array.from({ length: random.between(2, 4) }, () => random.pick(MAIN_VERBS)),
    ...Array.from({ length: random.pick([0, 0, 1, 1, 2, 3]) }, () => random.pick(OTHER_VERBS)),
  ];
  return random.sample(verbs, verbs.length).map((verb) => randomJob(random, scene, verb));
}
