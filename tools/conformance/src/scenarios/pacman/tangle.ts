import type { Package, Repository } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { listFields } from "../world/world.js";

const NAMES = ["awl", "brace", "clamp", "drill", "file", "gimlet", "hone"];
const VIRTUAL = ["cutter", "grip"];
const VERSIONS = ["1-1", "1-2", "2-1", "2-1", "2.1rc-1", "3-1", "1:1-1"];
const BOUNDS = ["1", "2", "2", "2-1", "3"];
export const GROUPS = ["workshop", "workbench"];

/** The comment that marks a scenario as one of these. */
export const TANGLE = "The packages relate at random.";

/** The repositories and the installed packages of a scenario. */
export interface Packages {
  readonly repositories: readonly Repository[];
  readonly installed: readonly Package[];
}

function invent(random: Random, name: string, names: readonly string[], present: readonly string[]): Package {
  const others = names.filter((other) => other !== name);
  const some = (chance: number, from: readonly string[]): string[] =>
    random.chance(chance) ? random.sample(from, random.pick([1, 1, 2])) : [];
  const bounded = (target: string): string =>
    random.chance(0.25) ? target + random.pick(["<", "<=", "=", ">=", ">=", ">"]) + random.pick(BOUNDS) : target;
  const provided = some(0.4, [...others, ...VIRTUAL, ...VIRTUAL]);
  const replaced = some(0.2, others);
  const rivals = [
    ...some(0.15, [...others, ...VIRTUAL]),
    ...[...provided, ...replaced].filter(() => random.chance(0.35)),
  ];
  const fields = listFields({
    depends: some(
      0.5,
      present.filter((other) => other !== name),
    ).map(bounded),
    optdepends: some(0.15, others),
    provides: provided.map((target) => (random.chance(0.4) ? `${target}=${random.pick(BOUNDS)}` : target)),
    conflicts: rivals.map(bounded),
    replaces: replaced.map(bounded),
    groups: some(0.3, GROUPS),
  });
  return { name, version: random.pick(VERSIONS), arch: "x86_64", marks: [], fields };
}

/**
 * A few packages that relate at random, as no distribution's would: cycles, rival providers, and replacements that do not
 * conflict. The installed ones may be broken already.
 */
export function inventTangle(random: Random): Packages {
  const names = random.sample(NAMES, random.between(3, 7));
  const present = random.sample(names, random.between(1, names.length - 1));
  const installed = present.map((name) => ({
    ...invent(random, name, names, [...present, ...present, VIRTUAL[0]]),
    marks: random.chance(0.6) ? ["automatic"] : [],
  }));
  const repositories = ["testing", "core", "extra"].slice(random.below(3)).map((name) => ({
    name,
    attributes: {},
    packages: random
      .sample(names, random.between(2, names.length))
      .map((one) => invent(random, one, names, [...names, ...VIRTUAL])),
  }));
  return { repositories, installed };
}
