import { Random } from "../harness/random.js";
import { randomJobs } from "./jobs.js";
import { fullName, type RandomPackage, repoLines, Vocabulary } from "./packages.js";

/** All that libsolv 0.7.23 knows, each the other way than its default. */
const SOLVER_FLAGS = `allowdowngrade allowarchchange allowvendorchange allowuninstall !allownamechange
  !dupallowdowngrade !dupallowarchchange !dupallowvendorchange !dupallownamechange noupdateprovide needupdateprovide
  splitprovides ignorerecommended addalreadyrecommended noinfarchcheck keepexplicitobsoletes bestobeypolicy noautotarget
  keeporphans breakorphans focusinstalled focusbest yumobsoletes urpmreorder strongrecommends installalsoupdates
  onlynamespacerecommended strictrepopriority`.split(/\s+/);

const POOL_FLAGS =
  `promoteepoch forbidselfconflicts obsoleteusesprovides implicitobsoleteusesprovides obsoleteusescolors
  noinstalledobsoletes havedistepoch noobsoletesmultiversion addfileprovidesfiltered whatprovideswithdisabled`.split(
    /\s+/,
  );

function installedPackages(random: Random, vocabulary: Vocabulary, usesColors: boolean): RandomPackage[] {
  const share = random.pick([0, 0.3, 0.4, 0.5, 0.8]);
  return vocabulary.names.flatMap((name) => {
    if (!random.chance(share)) return [];
    const versions = vocabulary.versions.get(name) ?? [];
    const first = vocabulary.package(name, random.chance(0.65) ? versions[0] : random.pick(versions));
    if (usesColors && first.arch === "x86_64" && random.chance(0.4)) return [first, { ...first, arch: "i686" }];
    const second = vocabulary.package(name, random.pick(versions));
    return !usesColors && second.version !== first.version && random.chance(0.08) ? [first, second] : [first];
  });
}

function availablePackages(
  random: Random,
  vocabulary: Vocabulary,
  installed: readonly RandomPackage[],
  usesColors: boolean,
): RandomPackage[] {
  // In libsolv 0.7.23 the lock-step leaves out names that have only installed packages.
  const copies = installed.filter(() => usesColors || random.chance(0.3));
  const others = [...vocabulary.versions].flatMap(([name, versions]) => {
    const present = installed.filter((member) => member.name === name).map(({ version }) => version);
    const offered = versions.filter((version) => !present.includes(version) || random.chance(0.1));
    if (random.chance(0.15)) offered.push(random.pick(versions));
    return offered.map((version) => vocabulary.package(name, version));
  });
  const twins = others.filter(({ arch }) => arch === "x86_64" && random.chance(usesColors ? 0.5 : 0.15));
  const all = [...copies, ...others, ...twins.map((member) => ({ ...member, arch: "i686" }))];
  return random.chance(0.5) ? random.sample(all, all.length) : all;
}

/** Adds what only SUSE's systems have: a supplement for a language, and a directory that moved to another package. */
function withSuseSupplements(random: Random, vocabulary: Vocabulary, member: RandomPackage): RandomPackage {
  const other = random.pick(vocabulary.names);
  const choices = [
    "=Sup: namespace:language(fi)",
    `=Sup: ${other} & namespace:language(${random.pick(["fi", "pt"])})`,
    `=Sup: namespace:splitprovides(${other} + /opt/data)`,
    "=Fls: /opt/data",
    "=Fls: /opt/data",
    "=Req: /opt/data",
  ];
  return random.chance(0.5) ? { ...member, tags: [...member.tags, random.pick(choices)] } : member;
}

/** The lines of case `number` of a seed, without a `result` line. */
export function generateCase(seed: number, number: number): string[] {
  const random = new Random(Math.imul(seed, 1_000_003) + number);
  const dist = random.chance(0.1) ? "deb" : "rpm";
  const vocabulary = new Vocabulary(random, dist === "deb" ? "all" : "noarch");
  const usesColors = vocabulary.archs.length > 1 && random.chance(0.3);
  const isSuse = random.chance(0.08);
  const dress = (packages: RandomPackage[]): RandomPackage[] =>
    isSuse ? packages.map((member) => withSuseSupplements(random, vocabulary, member)) : packages;
  const installed = dress(installedPackages(random, vocabulary, usesColors));
  const repos = ["one", "two", "three"].slice(0, random.pick([1, 1, 2, 2, 3]));
  const contents = new Map<string, RandomPackage[]>([["system", installed]]);
  for (const repo of repos) contents.set(repo, []);
  for (const member of dress(availablePackages(random, vocabulary, installed, usesColors))) {
    for (const repo of random.sample(repos, random.chance(0.1) ? 2 : 1)) contents.get(repo)?.push(member);
  }
  const priorities = random.chance(0.35) ? ["0", "1", "2", "-1", "0.1"] : ["0"];
  const packages = [...new Set([...contents].flatMap(([repo, all]) => all.map((one) => `${fullName(one)}@${repo}`)))];
  if (packages.length < 2) return generateCase(seed + 1, number);
  const poolFlags = random.sample(POOL_FLAGS, random.pick([0, 0, 0, 1, 2]));
  if (usesColors) poolFlags.push("implicitobsoleteusescolors");
  const solverFlags = random.sample(SOLVER_FLAGS, random.pick([0, 0, 1, 2, 3, 5]));
  if (isSuse && !solverFlags.includes("splitprovides")) solverFlags.push("splitprovides");
  const lines = [...contents].flatMap(([repo, all]) =>
    repoLines(repo, repo === "system" ? "0" : random.pick(priorities), all),
  );
  lines.push(`system x86_64 ${dist} system`);
  if (poolFlags.length > 0) lines.push(`poolflags ${poolFlags.join(" ")}`);
  if (random.chance(0.15)) lines.push("vendorclass north*");
  if (random.chance(0.08)) lines.push(`disable pkg ${random.pick(packages)}`);
  if (solverFlags.length > 0) lines.push(`solverflags ${solverFlags.join(" ")}`);
  if (isSuse) lines.push("namespace namespace:language(fi) @SYSTEM");
  return [...lines, ...randomJobs(random, { vocabulary, packages, repos, usesColors })];
}
