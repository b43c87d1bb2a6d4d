import type { Dep, Job, JobOptions, Solvable } from "@solvkit/core";
import { groupBy, hasGlob } from "@solvkit/core/internal";
import { evrParts } from "@solvkit/repos/internal";
import { namesakesOf } from "../common/selections.js";
import type { Profile } from "./modules.js";
import { hasTopPriority, slotOf } from "./queries.js";
import type { Setup } from "./setup.js";
import { AS_CANDIDATES, isBareName, jobFor, type Match } from "./specs.js";

/** Makes the jobs that install what SPECs, groups and modules name. */
export class Installs {
  private readonly setup: Setup;
  private readonly options: JobOptions;

  constructor(setup: Setup, options: JobOptions) {
    this.setup = setup;
    this.options = { ...options, weak: !setup.settings.strict };
  }

  /** One of the matches is installed, but of each name that a wildcard stands for, and each architecture. */
  matches(match: Match): Job[] {
    const { packages, reading, selection } = match;
    if (packages.length === 0) return [];
    if (this.setup.settings.allArchs || hasGlob(reading?.arch ?? "")) return this.everyArch(packages);
    if (reading === undefined && !match.isWildcard && selection.elements.length === 1) {
      return selection.jobs("install", { ...AS_CANDIDATES, ...this.options });
    }
    return this.alternatives(match).map((list) => this.oneOf(list));
  }

  /** For each name that a wildcard stands for, or else for all matches, the packages of which any one will do. */
  alternatives(match: Match): Solvable[][] {
    const { packages, isWildcard } = match;
    const successorsOf = (list: Solvable[]): Solvable[] => (isBareName(match) ? this.successorsOf(list) : []);
    const byName = groupBy(packages, ({ name }) => (isWildcard ? name : ""));
    return [...byName.values()].map((list) => [...list, ...successorsOf(list).filter(hasTopPriority)]);
  }

  /** The jobs for a member of a group; undefined if there is no such package. */
  member(member: Dep): Job[] | undefined {
    const { system, settings } = this.setup;
    const packages = this.named(member.name);
    if (packages.length === 0) return undefined;
    if (member.relation) return [system.pool.job("install", { provides: member }, this.options)];
    return settings.allArchs ? this.everyArch(packages) : [this.oneOf([...packages, ...this.successorsOf(packages)])];
  }

  /** The job for a package of a profile, from the stream if that has it; undefined if there is no such package. */
  fromModule(name: string, { artifacts }: Profile): Job | undefined {
    const packages = this.named(name);
    const own = packages.filter((solvable) => {
      const { epoch, version, release } = evrParts(solvable);
      return artifacts.has(`${name}-${epoch}:${version}-${release}.${solvable.arch}`);
    });
    return packages.length > 0 ? this.oneOf(own.length > 0 ? own : packages) : undefined;
  }

  /** The job for a build requirement. */
  requirement(dep: Dep): Job {
    return this.setup.system.pool.job("install", { provides: dep }, { ...this.options, weak: false });
  }

  oneOf(candidates: readonly Solvable[]): Job {
    return jobFor("install", candidates, this.options);
  }

  private named(name: string): Solvable[] {
    return namesakesOf(this.setup.system.pool, name).filter(({ disabled }) => !disabled);
  }

  private successorsOf(packages: readonly Solvable[]): Solvable[] {
    return this.setup.settings.obsoletes ? this.setup.successors.of(packages) : [];
  }

  /** One job for each name and architecture that is not installed yet. */
  private everyArch(packages: readonly Solvable[]): Job[] {
    return [...groupBy(packages, slotOf).values()]
      .filter((versions) => !versions.some(({ isInstalled }) => isInstalled))
      .map((versions) => this.oneOf([...versions, ...this.successorsOf(versions)]));
  }
}
