import type { Job, JobAction, Solvable } from "@solvkit/core";
import { refusal } from "../common/outcome.js";
import { isPackageFile } from "../common/spec-syntax.js";
import { Translator } from "../common/translator.js";
import type { Outcome, Planner, Request, Scope, Solve, System } from "../manager.js";
import type { Choices } from "./choices.js";
import { servesInstalls } from "./databases.js";
import { Search } from "./search.js";
import { localTargets, syncTargets } from "./specs.js";
import { newerNote, SystemUpgrade } from "./system-upgrade.js";
import { labelOf, Targets } from "./targets.js";

/** Turns the verbs of a request into pacman's targets. */
export class PacmanTranslator extends Translator {
  private readonly choices: Choices;
  private readonly targets = new Targets();
  /** The names that are asked for, even if they are up to date. */
  private readonly named = new Set<string>();

  constructor(system: System, planner: Planner, request: Request, choices: Choices) {
    super(system, planner, request);
    this.choices = choices;
  }

  protected override conclude(jobs: readonly Job[], solve: Solve): Outcome {
    const given = jobs.filter(({ action }) => action !== "install" && action !== "lock");
    return new Search(this.targets, this.choices, this.request, solve).conclude(given);
  }

  /** `-S --needed`, or `-U` for a file. */
  protected override install(spec: string): Job[] {
    return this.offered(spec, "install").map((target) => {
      const old = this.installedAs(target);
      const isThere = old !== undefined && old.compareVersion(target) === 0 && !isPackageFile(spec);
      if (isThere) this.claim(target);
      else this.add(target);
      return this.pool.job("install", { solvable: isThere ? old : target });
    });
  }

  /** `-S`, which takes the repository's version, whichever that is. */
  protected override reinstall(spec: string): Job[] {
    for (const target of this.offered(spec, "reinstall")) this.add(target);
    return [];
  }

  protected override downgrade(spec: string): Job[] {
    const isOlder = (solvable: Solvable): boolean => (this.installedAs(solvable)?.compareVersion(solvable) ?? 0) > 0;
    const targets = syncTargets(this.system, this.choices, spec, isOlder);
    const matches = targets.length > 0 ? [] : this.select(spec).solvables();
    if (matches.length > 0) {
      const isInstalled = matches.some((solvable) => this.installedAs(solvable));
      const cause = isInstalled ? "no repository offers an older version" : "it is not installed";
      this.refusals.push(refusal(`Cannot downgrade ${spec}, because ${cause}.`));
    }
    for (const target of targets) this.add(target);
    return [];
  }

  /** `-R` */
  protected override remove(spec: string): Job[] {
    const targets = localTargets(this.system, spec);
    if (targets.length === 0) this.refuseRemoval(spec);
    for (const target of targets) {
      this.targets.removing.add(target);
      if (this.named.has(target.name)) {
        this.refusals.push(refusal(`Cannot both install and remove ${target.name}.`, ["Ask for one of the two."]));
      }
    }
    return [];
  }

  /** `-Su` and `-Suu`, or `-S --needed` for the installed packages that are named. */
  protected override maintain(action: JobAction, scope: Scope): Job[] {
    if (action === "verify") return super.maintain(action, scope);
    const mayDowngrade = action === "distUpgrade";
    if (scope === "all") new SystemUpgrade(this.choices, this.targets, this.notes, mayDowngrade).addTargets();
    else for (const spec of scope) this.update(spec, mayDowngrade);
    return [];
  }

  private update(spec: string, mayDowngrade: boolean): void {
    const targets = syncTargets(this.system, this.choices, spec, (one) => this.installedAs(one) !== undefined);
    const matches = targets.length > 0 ? [] : this.select(spec).solvables();
    if (matches.length > 0) {
      const state = matches.some(({ isInstalled }) => isInstalled) ? "in no repository" : "not installed";
      this.notes.add(`${spec} is ${state}, so it is left out`);
    }
    for (const target of targets) {
      const old = this.installedAs(target);
      const order = old ? target.compareVersion(old) : 0;
      if (old && order < 0 && !mayDowngrade) this.notes.add(newerNote(old, target));
      else if (order !== 0) this.add(target);
    }
  }

  private installedAs({ name }: Solvable): Solvable | undefined {
    return this.choices.databases.installedNamed(name);
  }

  /** What the repositories have for a SPEC. Being installed is not enough. */
  private offered(spec: string, verb: string): Solvable[] {
    const targets = syncTargets(this.system, this.choices, spec);
    const matches = targets.length > 0 ? [] : this.select(spec).solvables();
    const barred = matches.find(({ repo }) => !servesInstalls(repo));
    if (barred) {
      const repo = barred.repo?.name;
      const summary = `Cannot ${verb} ${spec}, because the Usage of ${repo} allows no installs.`;
      this.refusals.push(refusal(summary, [`Ask for ${repo}/${barred.name}.`]));
    } else if (matches.length > 0) {
      const summary = `Cannot ${verb} ${spec}, because no repository has it.`;
      this.refusals.push(refusal(summary, ["Leave it out.", "Add a repository that has it."]));
    }
    return targets;
  }

  /** Refuses a second version of a name that is a target. */
  private claim(target: Solvable): void {
    const rival = this.targets.adding.get(target.name) ?? target;
    this.named.add(target.name);
    if (rival === target) return;
    const [one, other] = [rival, target].map((solvable) => `${solvable.repo?.name}/${labelOf(solvable)}`);
    this.refusals.push(refusal(`Cannot install both ${one} and ${other}.`, ["Ask for one of the two."]));
  }

  private add(target: Solvable): void {
    this.claim(target);
    // pacman asks whether to install it anyway, and yes is the default.
    if (this.choices.isIgnored(target)) this.notes.add(`${target.name} is ignored, but is taken since it is asked for`);
    this.targets.adding.set(target.name, target);
  }

  private refuseRemoval(spec: string): void {
    const matches = this.select(spec).solvables();
    if (matches.length === 0) return;
    const ways = matches.filter(({ isInstalled }) => isInstalled).map(({ name }) => `Remove ${name} by its name.`);
    const summary = `Cannot remove ${spec}, because no installed package or group has that name.`;
    this.refusals.push(refusal(summary, [...ways, "Leave it out."]));
  }

  /** Once all targets are known, refuses those that `Architecture` rules out. */
  protected override guards(): Job[] {
    for (const target of this.targets.adding.values()) {
      if (this.pool.isKnownArch(target.arch)) continue;
      const summary = `Cannot install ${labelOf(target)} from ${target.repo?.name}, because it is built for ${target.arch}.`;
      this.refusals.push(refusal(summary, [`Add ${target.arch} to Architecture.`, "Take it from another repository."]));
    }
    return [];
  }
}
