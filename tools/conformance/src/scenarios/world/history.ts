import type { Random } from "../../harness/random.js";
import { type Build, isLibrary, type Relation } from "./build.js";

const PROGRAMS = "anvil bellows chisel dowel easel forge gouge hasp ingot jig kiln lathe mallet nib oven".split(" ");
const LIBRARIES = "libash libbirch libcedar libelm libfir".split(" ");
const SERVICES = ["mailer", "pager", "viewer"];

/** A build's version is also the time of its release, so that what is released together fits together. */
const TIMES = [1, 2, 3, 4];

interface Project {
  readonly name: string;
  readonly kind: Build["kind"];
  readonly source: string;
  readonly versions: readonly number[];
  readonly isForeign?: boolean;
}

const UNRELATED = { requires: [], recommends: [], suggests: [], supplements: [], conflicts: [], replaces: [] };

function inventProjects(random: Random): Project[] {
  const names = [...random.sample(PROGRAMS, random.between(4, 9)), ...random.sample(LIBRARIES, random.between(1, 3))];
  return names.flatMap((name): Project[] => {
    const first = random.chance(0.85) ? 1 : random.between(2, 3);
    const versions = TIMES.filter((time) => time === first || (time > first && random.chance(time < 4 ? 0.5 : 0.3)));
    const kind = isLibrary(name) ? "library" : random.chance(0.2) ? "data" : "program";
    const project: Project = { name, kind, source: name, versions };
    return kind === "program" && random.chance(0.2)
      ? [project, { ...project, name: `${name}-data`, kind: "data" }]
      : [project];
  });
}

/** A dependency that the target's version of that time meets. */
function needOf(random: Random, { name, versions }: Project, time: number): Relation {
  const version = versions.findLast((one) => one <= time);
  if (version === undefined || random.chance(0.5)) return { name };
  if (random.chance(0.75)) return { name, operator: ">=", version };
  return random.chance(0.5) ? { name, operator: "=", version } : { name, operator: "<", version: version + 1 };
}

/** The releases of one project. Each keeps most of the dependencies of the one before. */
function releases(random: Random, project: Project, all: readonly Project[], services: readonly string[]): Build[] {
  const { name, kind, source, versions, isForeign = false } = project;
  const needsOnlyLibraries = kind === "library" || isForeign;
  const others = all.filter((other) => other.source !== source && (!needsOnlyLibraries || other.kind === "library"));
  const later = others.filter((other) => all.indexOf(other) > all.indexOf(project));
  const some = (chance: number): Project[] => (random.chance(chance) ? random.sample(others, 1) : []);
  const service = (chance: number): string[] =>
    !needsOnlyLibraries && random.chance(chance) ? random.sample(services, 1) : [];
  const offered = service(0.35);
  const used = service(0.25).filter((one) => !offered.includes(one));
  const exclusive = offered.filter((one) => one === "mailer");
  const sibling = all.find((other) => other.name === `${name}-data`);
  const isSiblingExact = random.chance(0.6);
  const supplemented = needsOnlyLibraries ? [] : some(0.1);
  let needed = [...random.sample(later, random.below(3)), ...some(0.08)].map((target) => [target, ...some(0.2)]);
  let [recommended, suggested, rivals] = [some(0.3), some(0.12), some(0.1)];
  return versions.map((version, at): Build => {
    if (at > 0) {
      needed = [...needed.filter(() => random.chance(0.85)), ...some(0.25).map((target) => [target])];
      recommended = [...recommended.filter(() => random.chance(0.85)), ...some(0.15)];
      rivals = [...rivals.filter(() => random.chance(0.7)), ...some(0.08)];
    }
    const exists = (target: Project): boolean => target.versions[0] <= version;
    const plain = (target: Project): Relation => ({ name: target.name });
    const need = (target: Project): Relation => needOf(random, target, version);
    const rivalry = (target: Project): Relation =>
      random.chance(0.5) ? plain(target) : { name: target.name, operator: "<", version: random.between(2, 3) };
    const clauses = needed.filter(
      ([first], index) => exists(first) && needed.findIndex(([other]) => other === first) === index,
    );
    const own: Relation[] = sibling
      ? [isSiblingExact ? { ...plain(sibling), operator: "=", version } : plain(sibling)]
      : [];
    const unneeded = [...new Set(rivals)].filter((rival) => !needed.flat().includes(rival));
    return {
      name,
      version,
      kind,
      source,
      isForeign,
      requires: [
        ...own.map((relation) => [relation]),
        ...clauses.map((targets) => [...new Set(targets)].map(need)),
        ...used.map((one) => [{ name: one }]),
      ],
      recommends: [...new Set(recommended)].map(need),
      suggests: suggested.map(plain),
      supplements: supplemented.map(plain),
      conflicts: [...unneeded.map(rivalry), ...exclusive.map((one) => ({ name: one }))],
      provides: offered.map((one) => ({ name: one })),
      replaces: [],
    };
  });
}

/** From some time on a package has another name, is two packages, or has given a part away. */
function withSuccessors(random: Random, builds: readonly Build[]): Build[] {
  const candidates = builds.filter(({ kind, isForeign }) => kind !== "library" && !isForeign);
  const { name, version: last } = random.pick(candidates);
  const time = Math.max(random.between(2, 3), Math.min(last + 1, 3));
  const own = builds.filter((build) => build.name === name);
  const model = own.findLast(({ version }) => version <= time) ?? own[0];
  const replaces: Relation[] = [random.chance(0.7) ? { name, operator: "<", version: time } : { name }];
  const provides: Relation[] = random.chance(0.75) ? [{ name, operator: "=", version: time }] : [];
  const renamed = { ...model, name: `${name}-ng`, version: time, replaces, provides: [...model.provides, ...provides] };
  const part = { ...model, ...UNRELATED, name: `${name}-tools`, version: time, provides: [], replaces };
  const before = builds.filter((build) => build.name !== name || build.version < time);
  const change = random.pick(["rename", "rename", "split", "part", "rival"]);
  if (change === "rename") return [...before, renamed];
  if (change === "split") return [...before, renamed, part];
  if (change === "rival") return [...builds, renamed];
  const after = builds.filter((build) => build.name === name && build.version > time);
  const given: Build = { ...part, replaces: [{ name, operator: "<", version: time }] };
  return [...before, { ...model, version: time }, ...after, given];
}

/** Every build that a small distribution has ever released. */
export function inventHistory(random: Random, hasForeignArch: boolean): Build[] {
  const projects = inventProjects(random);
  const services = random.sample(SERVICES, random.between(1, 2));
  const emulator: Project = {
    name: "emulator",
    kind: "program",
    source: "emulator",
    versions: [1, 3],
    isForeign: true,
  };
  const builds = projects.flatMap((project) => releases(random, project, projects, services));
  // A service that nothing offers would make too many requests fail.
  const offered = new Set(builds.flatMap(({ provides }) => provides.map(({ name }) => name)));
  const isMet = ([{ name }]: readonly Relation[]): boolean => !services.includes(name) || offered.has(name);
  const sound = builds.map((build) => ({ ...build, requires: build.requires.filter(isMet) }));
  const native = random.chance(0.5) ? withSuccessors(random, sound) : sound;
  if (!hasForeignArch) return native;
  const twins = native.filter(({ kind }) => kind === "library").map((build) => ({ ...build, isForeign: true }));
  return [...native, ...twins, ...releases(random, emulator, projects, services)];
}
