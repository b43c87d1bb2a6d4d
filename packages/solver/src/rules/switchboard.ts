import type { Run } from "../run.js";
import { type Lift, liftOf } from "./lifts.js";
import { BEST, DIST_UPGRADE, FEATURE, INFARCH, JOB, PKG, UPDATE } from "./rule-kinds.js";

/**
 * Something that can be given up to end a problem: a job as `-index - 1`, or else a rule. The architecture rules of one
 * name are one member, as are its distribution upgrade rules; the first stands for them.
 */
export type Member = number;

export function jobIndexOf(member: Member): number {
  return -member - 1;
}

/** Switches rules on and off, for problems and for what jobs lift. */
export class Switchboard {
  /** Installed packages whose update rule was lifted by a job or by cleanDeps. */
  readonly released: Set<number> = new Set();
  private readonly run: Run;
  private readonly lifts: readonly Lift[];
  /** By installed package, and by negated job rule. */
  private readonly bestRules = new Map<number, number[]>();

  constructor(run: Run) {
    this.run = run;
    this.lifts = run.request.jobs.map((job) => liftOf(run, job));
    for (const rule of run.rulesOf(BEST)) {
      const subject = run.clauses.notes[rule];
      this.bestRules.set(subject, [...this.bestRulesOf(subject), rule]);
    }
  }

  bestRulesOf(subject: number): readonly number[] {
    return this.bestRules.get(subject) ?? [];
  }

  memberOf(rule: number): Member {
    const { tags, notes } = this.run.clauses;
    if (tags[rule] === JOB) return -notes[rule] - 1;
    return tags[rule] === BEST && notes[rule] < 0 ? this.memberOf(-notes[rule]) : this.rulesOfMember(rule)[0];
  }

  /** The members among the rules of a proof, in order. */
  membersOf(rules: readonly number[]): Member[] {
    return [...new Set(rules.filter((rule) => this.run.clauses.tags[rule] !== PKG).map((rule) => this.memberOf(rule)))];
  }

  rulesOfMember(member: Member): readonly number[] {
    const { clauses, context, jobRules } = this.run;
    if (member < 0) return jobRules[jobIndexOf(member)].flatMap((rule) => [rule, ...this.bestRulesOf(-rule)]);
    const kind = clauses.tags[member];
    if (kind !== INFARCH && kind !== DIST_UPGRADE) return [member];
    const nameOf = (rule: number): number => context.store.solvables.name[-clauses.first(rule)];
    const belongs = (rule: number): boolean =>
      clauses.tags[rule] === kind && rule < clauses.count && nameOf(rule) === nameOf(member);
    let first = member;
    while (belongs(first - 1)) first--;
    const rules = [];
    for (let rule = first; belongs(rule); rule++) rules.push(rule);
    return rules;
  }

  disable(member: Member): void {
    for (const rule of this.rulesOfMember(member)) this.run.clauses.setEnabled(rule, false);
  }

  /** Only one of a package's update and feature rules is on at a time. */
  enable(member: Member): void {
    const { clauses, installedRules } = this.run;
    const kind = member > 0 ? clauses.tags[member] : JOB;
    const p = member > 0 ? clauses.notes[member] : 0;
    if (kind === FEATURE && clauses.isEnabled(installedRules.update.get(p) ?? 0)) return;
    for (const rule of this.rulesOfMember(member)) clauses.setEnabled(rule, true);
    if (kind === UPDATE) this.setFeatureRule(p, false);
  }

  /** Disables a member, and lets what it overrode take effect: the policy that a job lifted, or a feature rule. */
  giveUp(member: Member): void {
    this.disable(member);
    this.fallBack(member);
  }

  fallBack(member: Member): void {
    const { clauses } = this.run;
    if (member < 0) this.restoreLift(jobIndexOf(member));
    else if (clauses.tags[member] === UPDATE) this.setFeatureRule(clauses.notes[member], true);
  }

  /** Switches off all that the standing jobs lift, and releases the cleanDeps packages. */
  applyLifts(): void {
    const { clauses, cleanDeps } = this.run;
    cleanDeps.recompute();
    this.released.clear();
    for (const lift of this.standingLifts()) {
      for (const rule of lift.rules) clauses.setEnabled(rule, false);
      for (const p of lift.released) this.setReleased(p, true);
    }
    for (const p of cleanDeps.members) this.setReleased(p, true);
  }

  /** Takes back the release of a package that has left the cleanDeps set, unless a job releases it too. */
  reclaim(p: number): void {
    if (!this.standingLifts().some((lift) => lift.released.includes(p))) this.setReleased(p, false);
  }

  private restoreLift(jobIndex: number): void {
    const { clauses, cleanDeps } = this.run;
    const own = this.lifts[jobIndex];

    cleanDeps.recompute();
    const others = this.standingLifts();
    const stillLifted = new Set(others.flatMap((lift) => lift.rules));
    const stillReleased = new Set([...others.flatMap((lift) => lift.released), ...cleanDeps.members]);
    for (const rule of own.rules) if (!stillLifted.has(rule)) clauses.setEnabled(rule, true);
    for (const p of own.released) if (!stillReleased.has(p)) this.setReleased(p, false);
  }

  private standingLifts(): Lift[] {
    const { clauses, jobRules } = this.run;
    return this.lifts.filter((_, index) => jobRules[index].some((rule) => clauses.isEnabled(rule)));
  }

  private setFeatureRule(p: number, enabled: boolean): void {
    const rule = this.run.installedRules.feature.get(p);
    if (rule !== undefined) this.run.clauses.setEnabled(rule, enabled);
  }

  private setReleased(p: number, released: boolean): void {
    const { clauses, installedRules } = this.run;
    if (released) this.released.add(p);
    else this.released.delete(p);
    const update = installedRules.update.get(p);
    if (update !== undefined) clauses.setEnabled(update, !released);
    if (released) this.setFeatureRule(p, false);
    for (const rule of this.bestRulesOf(p)) clauses.setEnabled(rule, !released);
  }
}
