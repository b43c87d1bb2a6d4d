import { Capability, type Job, type JobAction, type Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import type { SolverFlags } from "@solvkit/solver";
import { withAdvisories } from "../common/advisories.js";
import { isCompsGroup, memberJobs } from "../common/groups.js";
import { refusal, withNotes } from "../common/outcome.js";
import { buildRequirementsOf, sourceRpmsOf } from "../common/source-rpms.js";
import { isPackageFile } from "../common/spec-syntax.js";
import { onlyRemoves, Translator } from "../common/translator.js";
import type { AdvisoryFilter, Outcome, Planner, Request, Scope, Solve, System, Translation } from "../manager.js";
import { Candidates, SHUNNED } from "./candidates.js";
import { planErasures } from "./erasures.js";
import { lockedPackages } from "./locks.js";
import { isPatch, Patches, withoutPatches } from "./patches.js";
import type { Settings } from "./settings.js";
import { readSpec, type Subject, sortBySign } from "./specs.js";

const MOST_LOCK_NOTES = 10;

/** Whether the request is one for `zypper remove`, which has flags of its own. */
function isRemoval(request: Request): boolean {
  return (request.remove.length > 0 || request.autoremove) && onlyRemoves(request);
}

/** Turns a request into the jobs that zypper gives its solver. */
export class ZypperTranslator extends Translator {
  private readonly settings: Settings;
  private readonly candidates: Candidates;
  private readonly locked: ReadonlyMap<Solvable, string>;
  private readonly isRemoval: boolean;
  /** The packages that a lock file or `prefer` favours over zypper's own choice. */
  private readonly favoured: ReadonlySet<Solvable>;
  /** What is asked for and there already. It needs no job, but counts as wanted. */
  private readonly present: Solvable[] = [];

  constructor(system: System, planner: Planner, request: Request, settings: Settings) {
    const { dropped, ...specs } = sortBySign(request.install, request.remove);
    super(system, planner, { ...request, ...specs });
    for (const spec of dropped) this.notes.add(`${spec} is both to be installed and removed, so it is left as it is`);
    const allowsVendorChange = request.flags.allowVendorChange ?? settings.flags.allowVendorChange ?? false;
    this.settings = settings;
    this.candidates = new Candidates(system.pool, settings, allowsVendorChange);
    this.locked = lockedPackages(system.pool, settings.locks);
    this.isRemoval = isRemoval(request) && this.request.install.length === 0;
    this.favoured = new Set([...request.pinned, ...request.prefer.flatMap((spec) => planner.select(spec).solvables())]);
  }

  override translate(): Translation {
    const translation = super.translate();
    const present = this.present.map((solvable) => this.pool.job("install", { solvable }));
    const conclude = (solve: Solve): Outcome => withAdvisories(translation.conclude(solve));
    return { ...translation, wanted: [...translation.wanted, ...present], conclude };
  }

  protected override flags(): Partial<SolverFlags> {
    const recommends = this.request.recommends ?? (this.settings.recommends && !this.isRemoval);
    const allowUninstall = this.request.allowErasing || this.isRemoval;
    // Without recommends, translations and file system tools still come.
    const onlyNamespaceRecommended = !recommends;
    // `zypper dup --recommends` also brings what the installed packages recommend.
    const addAlreadyRecommended = this.request.distUpgrade === "all" && this.request.recommends === true;
    return { ...this.settings.flags, onlyNamespaceRecommended, addAlreadyRecommended, allowUninstall };
  }

  protected override guards(): Job[] {
    const { pool, locked } = this;
    const shunned = SHUNNED.flatMap((name) => pool.findDep(name) ?? []);
    const checks = this.settings.checks.map(({ kind, capability }) => {
      const provides = new Capability(capability).toDep(pool);
      return pool.job(kind === "requires" ? "install" : "erase", { provides }, { notByUser: true });
    });
    return [
      ...shunned.map((provides) => pool.job("blacklist", { provides })),
      ...checks,
      ...[...locked.keys()].map((solvable) => pool.job("lock", { solvable })),
    ];
  }

  protected override conclude(jobs: readonly Job[], solve: Solve): Outcome {
    const outcome = planErasures(jobs, solve, {
      ...this.request,
      isRemoval: this.isRemoval,
      removesDropped: this.settings.removesDropped,
    });
    if (!outcome.ok) return withNotes(outcome, this.configuredCauses(outcome.problems.map((one) => one.explain())));
    if (!this.request.advisories) return outcome;
    return withoutPatches(
      outcome,
      jobs.flatMap((job) => (job.action === "multiversion" ? job.solvables() : [])),
    );
  }

  protected override install(spec: string): Job[] {
    const subject = this.read(spec);
    const { named, provided } = subject;
    if (named.some(isCompsGroup)) return this.members(named.filter(isCompsGroup));
    if (named.some(isPatch)) return this.patchJobs(this.patches().named(named));
    if (provided) {
      const installed = this.pool.whatProvides(provided).filter(({ isInstalled }) => isInstalled);
      this.present.push(...installed);
      return installed.length > 0 ? [] : [this.pool.job("install", { provides: provided }, this.options)];
    }
    return [...groupBy(named, ({ name }) => name)].flatMap(([name, matches]) => {
      const jobs = this.bringUpToDate(matches, subject);
      if (jobs.length === 0) this.present.push(...this.candidates.installed(name));
      return jobs;
    });
  }

  protected override maintain(action: JobAction, scope: Scope): Job[] {
    const { advisories } = this.request;
    if (action === "update" && advisories) return this.patch(advisories, scope);
    if (action !== "update" || scope === "all") return super.maintain(action, scope);
    return scope.flatMap((spec) => {
      const subject = this.read(spec);
      const { named, provided } = subject;
      if (named.some(isPatch)) return this.patchJobs(this.patches().named(named));
      const groups = [...groupBy(named, ({ name }) => name)].filter(([name]) => this.candidates.installed(name).length);
      if (provided) this.notes.add(`${spec} is not the name of a package, so it is left out`);
      else if (groups.length === 0) this.notes.add(`${spec} is not installed, so it is left out`);
      const jobs = groups.flatMap(([, matches]) => this.bringUpToDate(matches, subject));
      return jobs.map((job) => job.with({ notByUser: true }));
    });
  }

  protected override remove(spec: string): Job[] {
    const { pool } = this;
    const { named, provided } = this.read(spec);
    if (named.some(isCompsGroup)) return this.removeGroups(spec);
    const options = { cleanDeps: this.request.cleanDeps };
    const installed = named.filter(({ isInstalled }) => isInstalled);
    if (installed.length > 0) return installed.map((solvable) => pool.job("erase", { solvable }, options));
    // A name that is not installed may still be provided by a package that is.
    const provides = provided ?? new Capability(spec).toDep(pool);
    if (pool.whatProvides(provides).some(({ isInstalled }) => isInstalled)) {
      return [pool.job("erase", { provides }, options)];
    }
    this.refusals.push(refusal(`Cannot remove ${spec}, because it is not installed.`, [`Do not remove ${spec}.`]));
    return [];
  }

  protected override reinstall(spec: string): Job[] {
    return this.replace(spec, "reinstall", (old, other) => other.compareVersion(old) === 0 && other.arch === old.arch);
  }

  protected override downgrade(spec: string): Job[] {
    return this.replace(spec, "downgrade", (old, other) => other.compareVersion(old) < 0);
  }

  /** A package stands for the very source package that it was built from. */
  protected override buildDep(spec: string): Job[] {
    const { system, planner, pool } = this;
    const isSource =
      isPackageFile(spec) || !planner.select(spec, { sourceOnly: true, by: ["name", "canonical"] }).isEmpty;
    const binary = isSource ? undefined : this.candidates.best(readSpec(system, spec).named);
    const sources = sourceRpmsOf(system, planner, binary?.lookupSourcePackage()?.replace(/\.\w+\.rpm$/, "") ?? spec);
    if (sources.length === 0) this.refusals.push(refusal(`No repository has a source package for ${spec}.`));
    return sources.flatMap(buildRequirementsOf).map((provides) => pool.job("install", { provides }, this.options));
  }

  private removeGroups(spec: string): Job[] {
    const matches = this.select(spec).solvables();
    const groups = matches.filter(isCompsGroup);
    const members = groups.length > 0 ? this.members(groups).flatMap((job) => job.solvables()) : matches;
    const installed = members.filter(({ isInstalled }) => isInstalled);
    if (matches.length > 0 && installed.length === 0) this.notes.add(`${spec} is not installed, so it is not removed`);
    return installed.flatMap((solvable) => this.erase(solvable));
  }

  /** Removing one version must not bring in another in its place. */
  private erase(solvable: Solvable): Job[] {
    const { pool } = this;
    const options = { cleanDeps: this.request.cleanDeps };
    const namesakes = pool.selection({ name: pool.dep(solvable.name) });
    const isAlone = namesakes.solvables().every((other) => other === solvable || !other.isInstalled);
    return isAlone ? namesakes.jobs("erase", options) : [pool.job("erase", { solvable }, options)];
  }

  private members(groups: readonly Solvable[]): Job[] {
    return memberJobs(groups, this.options, (member, group) => {
      this.notes.add(`${member}, a member of ${group.name}, is in no repository`);
    });
  }

  /** With SPECs, only the patches for those packages count. */
  private patch(filter: AdvisoryFilter, scope: Scope): Job[] {
    const { pool } = this;
    const names =
      scope === "all" ? undefined : new Set(scope.flatMap((spec) => this.read(spec).named).map(({ name }) => name));
    this.unknown.push(
      ...filter.ids.map((id) => `patch:${id}`).filter((spec) => pool.select(spec, { by: ["name"] }).isEmpty),
    );
    const { patches, idleCves } = this.patches().filtered(filter, ({ name }) => names?.has(name) ?? true);
    for (const cve of idleCves) {
      this.refusals.push(refusal(`No patch that the system needs is about ${cve}.`, [`Do not ask for ${cve}.`]));
    }
    return this.patchJobs(patches);
  }

  private patches(): Patches {
    return new Patches(this.pool, this.candidates, this.locked, this.notes);
  }

  private patchJobs(patches: readonly Solvable[]): Job[] {
    return patches.map((solvable) => this.pool.job("install", { solvable }, { notByUser: true }));
  }

  /** Replaces each installed package of a SPEC's names with the best match that fits. */
  private replace(spec: string, verb: string, fits: (old: Solvable, other: Solvable) => boolean): Job[] {
    const byName = groupBy(this.read(spec).named, ({ name }) => name);
    const installed = [...byName.keys()].flatMap((name) => this.candidates.installed(name));
    const targets = installed.flatMap((old) => {
      const offers = byName.get(old.name)?.filter((other) => !other.isInstalled && fits(old, other)) ?? [];
      return this.bestUnlocked(offers) ?? [];
    });
    if (targets.length === 0) {
      const cause = installed.length === 0 ? "it is not installed" : "no repository has a version for that";
      if (verb === "reinstall" && installed.length > 0) this.notes.add(`${spec} is not reinstalled, because ${cause}`);
      else this.refusals.push(refusal(`Cannot ${verb} ${spec}, because ${cause}.`));
    }
    return targets.map((solvable) => this.pool.job("install", { solvable }, { notByUser: true }));
  }

  /** Installs the best of the matches of one name, or updates the installed package to it. It never goes back. */
  private bringUpToDate(matches: readonly Solvable[], { isNarrowed, hasArch }: Subject): Job[] {
    const { candidates } = this;
    const best = this.bestUnlocked(matches) ?? matches[0];
    const [old] = candidates.installed(best.name);
    if (old === undefined) return [this.installJob(best, matches)];
    const target = isNarrowed ? best : (candidates.updateOf(old) ?? (candidates.mayReplace(old, best) ? best : old));
    const order = target.compareVersion(old);
    if (order > 0 || (order === 0 && hasArch && target.arch !== old.arch)) return [this.installJob(target, matches)];
    const newer = candidates.available(old.name).find((other) => other.compareVersion(old) > 0);
    if (order < 0 && isNarrowed && !target.isInstalled) {
      this.notes.add(`${target} is older than the installed ${old}; to go back, ask for a downgrade`);
    } else if (newer && !isNarrowed) {
      const cause = candidates.mayReplace(old, newer) ? "is not the preferred build" : "is from another vendor";
      this.notes.add(`${old} stays, because ${newer} ${cause}; name that version to get it`);
    }
    return [];
  }

  private installJob(target: Solvable, matches: readonly Solvable[]): Job {
    const { pool, options } = this;
    const isOpen = this.request.best === false;
    const others = matches.filter((other) => other !== target && (isOpen || this.favoured.has(other)));
    if (others.length > 0) return pool.job("install", { oneOf: [target, ...others] }, { ...options, orUpdate: isOpen });
    // The same build in another repository may be free of the lock.
    const isTwin = (other: Solvable): boolean => other.evr === target.evr && other.arch === target.arch;
    const twins = this.locked.has(target) ? matches.filter(isTwin) : [];
    return pool.job("install", twins.length > 1 ? { oneOf: twins } : { solvable: target }, options);
  }

  private bestUnlocked(solvables: readonly Solvable[]): Solvable | undefined {
    return this.candidates.best(solvables.filter((one) => !this.locked.has(one))) ?? this.candidates.best(solvables);
  }

  /** A SPEC that stands for nothing fails the request. */
  private read(spec: string): Subject {
    const subject = readSpec(this.system, spec);
    if (subject.named.length > 0 || subject.provided) return subject;
    if (this.planner.select(spec).isEmpty) this.unknown.push(spec);
    else this.refusals.push(refusal(`No package's name matches "${spec}".`, ["Write the capability or version out."]));
    return subject;
  }

  /** Says where the locks and system checks that explanations speak of are written. */
  private configuredCauses(explanations: readonly string[]): string[] {
    const words = new Set(explanations.flatMap((text) => text.match(/[^\s,]*[^\s,.]/g) ?? []));
    const locks = [...this.locked].filter(([{ name }]) => words.has(name));
    const checks = this.settings.checks.filter(({ capability }) => words.has(capability.split(/[\s<=>]/)[0]));
    return [
      ...[...new Set(locks.map(([{ name }, place]) => `${name} is locked by ${place}`))].slice(0, MOST_LOCK_NOTES),
      ...checks.map(({ kind, capability, place }) => `the system ${kind} ${capability}, as ${place} says`),
    ];
  }
}
