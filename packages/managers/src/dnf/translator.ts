import type { Job, JobAction, Solvable } from "@solvkit/core";
import { groupBy, hasGlob } from "@solvkit/core/internal";
import type { DnfHistory } from "@solvkit/readers/internal";
import type { SolverFlags } from "@solvkit/solver";
import { advisoriesFor, advisoriesOf, lackOn, unmatchedNotes, withAdvisories } from "../common/advisories.js";
import { isCompsGroup } from "../common/groups.js";
import { refusal, withNotes } from "../common/outcome.js";
import { namesakesOf } from "../common/selections.js";
import { buildRequirementsOf, sourceRpmsOf } from "../common/source-rpms.js";
import { isPackageFile, isPseudoName, partOf } from "../common/spec-syntax.js";
import { onlyRemoves, Translator } from "../common/translator.js";
import type { Outcome, Planner, Request, Scope, Solve } from "../manager.js";
import { conclude } from "./conclude.js";
import { leavingWith } from "./group-removal.js";
import { groupsWithin, membersOf } from "./groups.js";
import { Installs } from "./install.js";
import type { Profile } from "./modules.js";
import {
  installedNamesakes,
  isBuildInstalled,
  isDowngrade,
  isNameInstalled,
  slotOf,
  succeedsInstalled,
} from "./queries.js";
import type { Setup } from "./setup.js";
import { isBareName, jobFor, matchSpec } from "./specs.js";
import { mendingCandidates, relativesOfInstalled, upgradeCandidates } from "./upgrade.js";
import { excludedFromWeak } from "./weak-deps.js";

const VERBS = {
  update: "upgrade",
  distUpgrade: "synchronise",
  downgrade: "downgrade",
  reinstall: "reinstall",
} as const;

/** dnf's verbs. */
export class DnfTranslator extends Translator {
  private readonly setup: Setup;
  private readonly history: DnfHistory | undefined;
  private readonly installs: Installs;
  /** The SPECs of each verb that were left out. One without a cause matches nothing. */
  private readonly passed = new Map<string, { spec: string; cause: string | undefined }[]>();

  /** `history` is needed only to remove a group. */
  constructor(setup: Setup, planner: Planner, request: Request, history: DnfHistory | undefined) {
    const { best, installWeakDeps } = setup.settings;
    super(setup.system, planner, {
      ...request,
      best: request.best ?? best,
      recommends: request.recommends ?? installWeakDeps,
    });
    this.setup = setup;
    this.history = history;
    this.installs = new Installs(setup, this.options);
  }

  protected override flags(): Partial<SolverFlags> {
    const { settings } = this.setup;
    const { allowVendorChange } = settings;
    const { install, buildDep, downgrade, reinstall, distUpgrade } = this.request;
    // An upgrade alone never takes an older version.
    const allowDowngrade =
      settings.allowDowngrade &&
      [install, buildDep, downgrade, reinstall, distUpgrade].some(({ length }) => length > 0);
    return {
      ...{ allowVendorChange, dupAllowVendorChange: allowVendorChange, allowDowngrade },
      ...{ keepOrphans: true, bestObeyPolicy: true, yumObsoletes: true },
      ignoreRecommended: !this.request.recommends,
    };
  }

  protected override guards(): Job[] {
    const { pool, request } = this;
    const oneOf = request.recommends && !onlyRemoves(request) ? excludedFromWeak(pool, this.setup.settings) : [];
    return oneOf.length > 0 ? [pool.job("excludeFromWeak", { oneOf })] : [];
  }

  protected override conclude(jobs: readonly Job[], solve: Solve): Outcome {
    const { streams } = this.setup.modules;
    const outcome = withAdvisories(conclude(this.setup, this.request, jobs, solve), streams);
    const filter = this.request.advisories;
    if (!outcome.ok || filter === undefined) return outcome;
    const lacks = lackOn(outcome.transaction.installedResult(), streams);
    const open = advisoriesFor(this.pool, filter).filter(({ fixes }) => fixes.some(lacks));
    const notes = open.map(({ id, fixes }) => `${id} is not mended: ${fixes.find(lacks)?.name} stays too old`);
    return withNotes(outcome, [...unmatchedNotes(this.pool, filter), ...notes]);
  }

  protected override install(spec: string): Job[] {
    const profile = this.profile(spec);
    if (profile !== undefined) return this.installProfile(profile);
    const match = matchSpec(this.system, spec);
    const { packages, selection } = match;
    if (packages.length === 0) this.miss(spec, this.setup.settings.strict);
    if (packages.some(isCompsGroup) && partOf(spec) === "groups") return this.installGroups(packages);
    if (packages.some(({ name }) => isPseudoName(name))) {
      return [...selection.jobs("install", this.options), ...this.installFixes(packages)];
    }
    if (!isPackageFile(spec)) return this.installs.matches(match);
    return packages.filter((file) => !isBuildInstalled(file)).map((file) => this.installs.oneOf([file]));
  }

  private installGroups(groups: readonly Solvable[]): Job[] {
    return groupsWithin(groups).flatMap((group) =>
      membersOf(group, this.setup.settings.groupPackageTypes).flatMap((member) => {
        const jobs = this.installs.member(member);
        if (jobs === undefined) this.notes.add(`${member.name}, a member of ${group.name}, is in no repository`);
        return jobs ?? [];
      }),
    );
  }

  /** To dnf, the patches of one id are one advisory, whatever their versions. Only one of them can be installed. */
  private installFixes(named: readonly Solvable[]): Job[] {
    const { successors, modules } = this.setup;
    const patches = new Set(named);
    const advisories = advisoriesOf(this.pool).filter(
      (one) => one.patches.length > 1 && one.patches.some((patch) => patches.has(patch)),
    );
    const fixed = mendingCandidates(relativesOfInstalled(this.pool, successors), advisories, modules.streams);
    return [...groupBy(fixed, slotOf).values()].map((versions) =>
      this.installs.oneOf(versions).with({ notByUser: true }),
    );
  }

  private installProfile(profile: Profile): Job[] {
    return profile.names.flatMap((name) => {
      const job = this.installs.fromModule(name, profile);
      if (job === undefined) this.miss(name, this.setup.settings.strict);
      return job ?? [];
    });
  }

  protected override buildDep(spec: string): Job[] {
    const sources = sourceRpmsOf(this.system, this.planner, spec);
    if (sources.length === 0) {
      this.refusals.push(
        refusal(`No source package matches "${spec}".`, ["Add the repository that has it, or name a .src.rpm."]),
      );
    }
    return sources.flatMap(buildRequirementsOf).map((dep) => this.installs.requirement(dep));
  }

  protected override remove(spec: string): Job[] {
    const { pool, history } = this;
    const profile = this.profile(spec);
    const { packages } = matchSpec(this.system, spec, { installedOnly: partOf(spec) === undefined });
    const groups = packages.filter(isCompsGroup);
    let leaving = profile?.names.flatMap((name) => namesakesOf(pool, name)) ?? packages;
    if (!profile && history && groups.length > 0)
      leaving = leavingWith(groups, history, this.setup.settings.groupPackageTypes);
    const installed = leaving.filter(({ isInstalled, disabled }) => isInstalled && !disabled);
    if (installed.length === 0) this.notes.add(`${spec} is not installed, so it is not removed`);
    return installed.map((solvable) => pool.job("erase", { solvable }, { cleanDeps: this.request.cleanDeps }));
  }

  protected override reinstall(spec: string): Job[] {
    const { packages } = matchSpec(this.system, spec);
    const twins = packages.filter((one) => !one.isInstalled && isBuildInstalled(one));
    const cause = packages.some(isNameInstalled) ? "no repository has the installed version" : "it is not installed";
    if (twins.length === 0) this.passOver("reinstall", spec, packages, cause);
    const builds = groupBy(twins, (twin) => `${slotOf(twin)} ${twin.evr}`);
    return [...builds.values()].map((copies) =>
      this.pool.job("install", { solvable: this.pool.bestSolvables(copies)[0] }, { notByUser: true }),
    );
  }

  protected override downgrade(spec: string): Job[] {
    const { packages } = matchSpec(this.system, spec);
    const offered = packages.filter(({ isInstalled }) => !isInstalled);
    const older = groupBy(offered.filter(isDowngrade), ({ name }) => name);
    if (!offered.some(isNameInstalled)) {
      this.passOver("downgrade", spec, packages, offered.length > 0 ? "it is not installed" : "no repository has it");
    } else if (older.size === 0) this.notes.add(`no repository has an older version of ${spec}`);
    return [...older.values()].map((versions) => this.installs.oneOf(versions).with({ notByUser: true }));
  }

  protected override distUpgrade(scope: Scope): Job[] {
    if (scope === "all") {
      const offered = this.pool
        .solvables()
        .filter((one) => !one.isInstalled && one.isInstallable && !isPseudoName(one.name));
      return offered.length > 0 ? [jobFor("distUpgrade", offered, this.options)] : [];
    }
    return scope.flatMap((spec) => {
      const match = matchSpec(this.system, spec);
      const offered = match.packages.filter(({ isInstalled }) => !isInstalled);
      if (offered.length === 0) this.passOver("distUpgrade", spec, match.packages, "no repository has it");
      return this.installs
        .alternatives({ ...match, packages: offered })
        .map((list) => jobFor("distUpgrade", list, this.options));
    });
  }

  protected override maintain(action: JobAction, scope: Scope): Job[] {
    if (action !== "update") return super.maintain(action, scope);
    const { settings } = this.setup;
    const successors = settings.obsoletes ? this.setup.successors : undefined;
    if (scope === "all") return this.upgrade(relativesOfInstalled(this.pool, this.setup.successors));
    return scope.flatMap((spec) => {
      const match = matchSpec(this.system, spec);
      const { packages, reading } = match;
      const members = groupsWithin(packages.filter(isCompsGroup)).flatMap((group) =>
        membersOf(group, settings.groupPackageTypes),
      );
      const names = this.profile(spec)?.names ?? members.map(({ name }) => name);
      if (names.length > 0)
        return this.upgrade(
          upgradeCandidates(
            names.flatMap((name) => namesakesOf(this.pool, name)),
            successors,
          ),
        );
      const isConcerned = (one: Solvable): boolean =>
        isNameInstalled(one) || (settings.obsoletes && succeedsInstalled(one));
      if (packages.length === 0 || (reading !== undefined && !hasGlob(spec) && !packages.some(isConcerned))) {
        this.passOver("update", spec, packages, "it is not installed");
      }
      return this.upgrade(upgradeCandidates(packages, isBareName(match) ? successors : undefined));
    });
  }

  /** One job moves the installed packages to the best of the candidates, as far as advisories call for it. */
  private upgrade(all: readonly Solvable[]): Job[] {
    const { pool, request } = this;
    const advisories = request.advisories && advisoriesFor(pool, request.advisories);
    const candidates = advisories ? mendingCandidates(all, advisories, this.setup.modules.streams) : all;
    const installed = [...groupBy(candidates, ({ name }) => name).values()].flatMap(([one]) => installedNamesakes(one));
    return candidates.length > 0
      ? [jobFor("update", [...candidates, ...installed], { ...this.options, targeted: true })]
      : [];
  }

  /** What a module SPEC asks for, which is nothing if it is refused; undefined if it names no module. */
  private profile(spec: string): Profile | undefined {
    const profile = this.setup.modules.profile(spec);
    if (profile === undefined || "stream" in profile) return profile;
    this.refusals.push(profile);
    return { stream: spec, names: [], artifacts: new Set() };
  }

  private miss(spec: string, isFatal: boolean): void {
    if (isFatal) this.unknown.push(spec);
    else this.notes.add(`"${spec}" matches no package, so it is left out`);
  }

  /** dnf leaves out a SPEC that a verb can do nothing with, and fails only if that leaves none. */
  private passOver(verb: keyof typeof VERBS, spec: string, matches: readonly Solvable[], cause: string): void {
    const passed = this.passed.get(verb) ?? [];
    this.passed.set(verb, passed);
    passed.push({ spec, cause: matches.length > 0 ? cause : undefined });
    if (passed.length < this.request[verb].length) {
      this.notes.add(`${spec} is left out, because ${matches.length > 0 ? cause : "it matches no package"}`);
      return;
    }
    for (const one of passed) {
      if (one.cause === undefined) this.unknown.push(one.spec);
      else this.refusals.push(refusal(`Cannot ${VERBS[verb]} ${one.spec}, because ${one.cause}.`));
    }
  }
}
