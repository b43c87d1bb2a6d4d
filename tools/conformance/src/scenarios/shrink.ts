import { type Fields, isSameAnswer, itemsOf, type Package, type Scenario } from "@solvkit/scenarios";
import { compare, type Outcome } from "./compare.js";
import type { Bench } from "./trial.js";

/** Every way to make something a little smaller. */
type Smaller<T> = (value: T) => T[];

function withoutOne<T>(items: readonly T[]): T[][] {
  return items.map((_, at) => items.toSpliced(at, 1));
}

function withOneSmaller<T>(items: readonly T[], smaller: Smaller<T>): T[][] {
  return items.flatMap((item, at) => smaller(item).map((other) => items.with(at, other)));
}

function withoutKey<T>(record: Readonly<Record<string, T>>): Record<string, T>[] {
  return withoutOne(Object.entries(record)).map((entries) => Object.fromEntries(entries));
}

function withValueSmaller<T>(record: Readonly<Record<string, T>>, smaller: Smaller<T>): Record<string, T>[] {
  return Object.entries(record).flatMap(([key, value]) => smaller(value).map((other) => ({ ...record, [key]: other })));
}

function withoutPart(separator: string): Smaller<string> {
  return (text) =>
    withoutOne(text.split(separator))
      .map((parts) => parts.join(separator))
      .filter((rest) => rest.trim() !== "" && rest.trim() !== text.trim());
}

function smallerFields(fields: Fields): Fields[] {
  const smallerList: Smaller<string> = (text) => [
    ...withoutPart(", ")(text),
    ...withOneSmaller(text.split(", "), withoutPart(" | ")).map((items) => items.join(", ")),
  ];
  return [...withoutKey(fields), ...withValueSmaller(fields, smallerList)];
}

function smallerPackage(pkg: Package): Package[] {
  return [
    ...(Object.keys(pkg.fields).length > 1 ? [{ ...pkg, fields: {} }] : []),
    ...smallerFields(pkg.fields).map((fields) => ({ ...pkg, fields })),
    ...withoutOne(pkg.marks).map((marks) => ({ ...pkg, marks })),
  ];
}

function allPackages({ repositories, installed }: Scenario): Package[] {
  return [...repositories.flatMap(({ packages }) => packages), ...installed];
}

function mapPackages(scenario: Scenario, change: (packages: readonly Package[]) => Package[]): Scenario {
  const repositories = scenario.repositories.map((one) => ({ ...one, packages: change(one.packages) }));
  return { ...scenario, repositories, installed: change(scenario.installed) };
}

/** Without the packages of these names, and without the dependencies that mention them. */
function withoutNames(scenario: Scenario, names: readonly string[]): Scenario {
  const isKept = (item: string): boolean => !item.split(/[\s<=>:()|]+/).some((word) => names.includes(word));
  const cleaned = (pkg: Package): Package => {
    const lists = Object.keys(pkg.fields).map((key) => [key, itemsOf(pkg, key).filter(isKept).join(", ")]);
    return { ...pkg, fields: Object.fromEntries(lists.filter(([, text]) => text)) };
  };
  return mapPackages(scenario, (packages) => packages.filter(({ name }) => !names.includes(name)).map(cleaned));
}

function withoutNameGroups(size: number): Smaller<Scenario> {
  return (scenario) => {
    const names = [...new Set(allPackages(scenario).map(({ name }) => name))];
    const starts = names.map((_, at) => at).filter((at) => at % size === 0);
    return starts.map((at) => withoutNames(scenario, names.slice(at, at + size)));
  };
}

function withoutFieldAnywhere(scenario: Scenario): Scenario[] {
  const keys = new Set(allPackages(scenario).flatMap(({ fields }) => Object.keys(fields)));
  return [...keys].map((key) =>
    mapPackages(scenario, (packages) =>
      packages.map(({ fields: { [key]: _, ...fields }, ...pkg }) => ({ ...pkg, fields })),
    ),
  );
}

function withoutForeignArch(scenario: Scenario): Scenario[] {
  return scenario.archs.slice(1).map((arch) => ({
    ...mapPackages(scenario, (packages) => packages.filter((pkg) => pkg.arch !== arch)),
    archs: scenario.archs.filter((other) => other !== arch),
  }));
}

function part<Key extends keyof Scenario>(key: Key, smaller: Smaller<Scenario[Key]>): Smaller<Scenario> {
  return (scenario) => smaller(scenario[key]).map((value) => ({ ...scenario, [key]: value }));
}

function inPackageLists(smaller: Smaller<readonly Package[]>): Smaller<Scenario>[] {
  return [
    part("installed", smaller),
    part("repositories", (all) =>
      withOneSmaller(all, (one) => smaller(one.packages).map((packages) => ({ ...one, packages }))),
    ),
  ];
}

/** The largest cuts come first, because each try costs a run of the tool. */
const PASSES: readonly Smaller<Scenario>[] = [
  withoutNameGroups(4),
  withoutNameGroups(1),
  part("files", withoutKey),
  part("request", withoutKey<unknown>),
  part("request", (request) =>
    withValueSmaller<unknown>(request, (value) => (Array.isArray(value) && value.length > 1 ? withoutOne(value) : [])),
  ),
  withoutForeignArch,
  part("repositories", (all) => (all.length > 1 ? withoutOne(all) : [])),
  withoutFieldAnywhere,
  ...inPackageLists(withoutOne),
  ...inPackageLists((packages) => withOneSmaller(packages, smallerPackage)),
  part("repositories", (all) =>
    withOneSmaller(all, (one) => withoutKey(one.attributes).map((attributes) => ({ ...one, attributes }))),
  ),
  part("files", (files) => withValueSmaller(files, withoutPart("\n\n"))),
  // A heading stays: without it, a file is refused rather than read differently.
  part("files", (files) =>
    withValueSmaller(files, (text) => withoutPart("\n")(text).filter((rest) => rest[0] === text[0])),
  ),
];

/** A scenario that still holds, and of which no single cut does. */
export async function shrinkWhile(start: Scenario, holds: (scenario: Scenario) => Promise<boolean>): Promise<Scenario> {
  let scenario = start;
  for (let before: Scenario | undefined; before !== scenario; ) {
    before = scenario;
    for (const pass of PASSES) {
      let candidates = pass(scenario);
      for (let at = 0; at < candidates.length; ) {
        if (await holds(candidates[at])) {
          scenario = candidates[at];
          candidates = pass(scenario);
        } else at++;
      }
    }
  }
  return scenario;
}

/** Keeps the kind of the outcome, an answer that both sides share, and a consistent system consistent. */
export async function shrink(bench: Bench, start: Scenario): Promise<[Scenario, Outcome]> {
  const { tool } = bench;
  const first = await bench.trial(start);
  const goal = await compare(tool, first);
  if (goal.kind === "skipped") return [start, goal];
  const isShared = isSameAnswer(goal.theirs, goal.ours);
  const wasConsistent = await tool.isConsistent(first);
  const small = await shrinkWhile(start, async (scenario) => {
    const trial = await bench.trial(scenario);
    const outcome = await compare(tool, trial);
    if (outcome.kind !== goal.kind) return false;
    if (isShared && JSON.stringify(outcome.theirs) !== JSON.stringify(goal.theirs)) return false;
    return !wasConsistent || tool.isConsistent(trial);
  });
  return [small, await compare(tool, await bench.trial(small))];
}
