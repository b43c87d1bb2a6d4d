import type { Pool, Solvable } from "@solvkit/core";
import { modulesOf } from "@solvkit/readers/rpm-md";
import type { Package, Request, Scenario } from "@solvkit/scenarios";
import { Solver } from "@solvkit/solver";
import { corpusPath } from "../../harness/corpus.js";
import type { Random } from "../../harness/random.js";
import { sometimes, weighted } from "../world/choices.js";
import { listFields } from "../world/world.js";

const LISTS = ["Provides", "Requires", "Conflicts", "Obsoletes", "Recommends", "Suggests", "Supplements", "Enhances"];
const BASE = ["centos-stream-release", "bash", "systemd", "dnf", "kernel", "openssh-server", "sudo"];
const APPLICATIONS = 40;
const KINDS = { install: 8, obsoleted: 3, group: 3, module: 2, remove: 3, upgrade: 4 };

export type Kind = keyof typeof KINDS;

/** A system without packages that has CentOS Stream's two repositories. */
export function emptySystem(): Scenario {
  const sections = ["baseos", "appstream"].map(
    (name) => `[${name}]\nname=${name}\nbaseurl=file://${corpusPath("centos-stream-9", name)}\ngpgcheck=0\n`,
  );
  const files = { "etc/yum.repos.d/centos.repo": sections.join(""), "etc/os-release": "PLATFORM_ID=platform:el9\n" };
  return { comments: [], manager: "dnf", archs: ["x86_64"], repositories: [], installed: [], files, request: {} };
}

function asInstalled(solvable: Solvable, isAutomatic: boolean): Package {
  const { name, evr, arch, vendor } = solvable;
  const lists = LISTS.map((list) => [list, solvable.lookupDeps(`solvable:${list.toLowerCase()}`, "all").map(String)]);
  const withoutMarkers = lists.map(([list, deps]) => [
    list,
    [deps].flat().filter((dep) => !dep.startsWith("solvable:")),
  ]);
  const files = solvable.lookupFiles().filter((path) => /^\/etc\/|bin\/|^\/usr\/libexec\/[^/]*$/.test(path));
  const fields = listFields({ ...Object.fromEntries(withoutMarkers), Files: files, Vendor: [vendor] });
  return { name, version: evr, arch, marks: isAutomatic ? ["automatic"] : [], fields };
}

/** Invents an old system and requests from the corpus's packages. */
export class CentosWorld {
  readonly installed: readonly Package[];
  readonly #random: Random;
  readonly #packages: readonly Solvable[];
  readonly #obsoleted: readonly string[];
  readonly #groups: readonly string[];
  readonly #profiles: readonly string[];

  constructor(pool: Pool, random: Random) {
    const all = pool.solvables().filter(({ isInstallable }) => isInstallable);
    const unique = (texts: readonly string[]): string[] => [...new Set(texts)].sort();
    this.#random = random;
    this.#packages = all.filter(({ name }) => !name.includes(":"));
    const names = new Set(this.#packages.map(({ name }) => name));
    const successions = this.#packages.flatMap((one) =>
      one.lookupDeps("solvable:obsoletes").map(({ name }) => [one.name, name]),
    );
    this.#obsoleted = unique(successions.flatMap(([name, old]) => (old !== name && names.has(old) ? old : [])));
    this.#groups = unique(all.flatMap(({ name }) => /^(?:group|environment):(.*)/.exec(name)?.[1] ?? []));
    const builds = pool.repos.flatMap((repo) => modulesOf(repo).builds);
    this.#profiles = unique(
      builds.flatMap(({ name, stream, profiles = {} }) =>
        ["", ...Object.keys(profiles).map((profile) => `/${profile}`)].map((suffix) => `${name}:${stream}${suffix}`),
      ),
    );
    this.installed = this.#oldSystem(pool, [...BASE, ...random.sample([...names].sort(), APPLICATIONS)]);
  }

  /** A request, and whether it is put to the old system. */
  request(): { kind: Kind; request: Request; isOld: boolean } {
    const random = this.#random;
    const kind = weighted(random, KINDS);
    const present = (): string[] => random.sample(this.installed, random.between(1, 3)).map(({ name }) => name);
    const options = { ...sometimes(random, 0.2, { recommends: false }), ...sometimes(random, 0.2, { best: true }) };
    const { name, evr } = random.pick(this.#packages);
    const requests: Record<Kind, () => Request> = {
      install: () => ({ install: [random.pick([name, name, name, `${name}-${evr}`])], ...options }),
      obsoleted: () => ({ install: [random.pick(this.#obsoleted)], ...options }),
      group: () => ({ install: [`@${random.pick(this.#groups)}`], ...options }),
      module: () => ({ install: [`@${random.pick(this.#profiles)}`], ...options }),
      remove: () => ({ remove: present(), allowErasing: true, cleanDeps: random.chance(0.5) }),
      upgrade: () => ({
        [random.chance(0.8) ? "update" : "distUpgrade"]: random.chance(0.15) ? "all" : [...present(), ...present()],
        ...sometimes(random, 0.3, { allowErasing: true }),
        ...options,
      }),
    };
    return { kind, request: requests[kind](), isOld: kind === "remove" || kind === "upgrade" || random.chance(0.5) };
  }

  /** As many of the names as fit together, with every package in the oldest version that will do. */
  #oldSystem(pool: Pool, names: readonly string[]): Package[] {
    const oldest = new Map<string, Solvable>();
    for (const one of this.#packages.filter(({ arch }) => arch !== "i686")) {
      if (one.compareVersion(oldest.get(one.name) ?? one) <= 0) oldest.set(one.name, one);
    }
    const solver = new Solver(pool, { flags: { ignoreRecommended: true } });
    const wanted = names.map((name) => pool.job("install", { name }, { weak: true }));
    solver.solve([pool.job("favor", { oneOf: [...oldest.values()] }), ...wanted]);
    return solver
      .transaction()
      .newSolvables()
      .map((solvable) => asInstalled(solvable, !names.includes(solvable.name)));
  }
}
