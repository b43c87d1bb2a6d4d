import { leftOut } from "./choice-rules.js";
import { type Lift, liftOf } from "./lifts.js";
import { CHOICE, DIST_UPGRADE, FEATURE, INFARCH, JOB, PKG, UPDATE } from "./rule-kinds.js";
import type { RuleMaking } from "./rule-making.js";

/**
 * Something that can be given up to end a problem: a job as `-index - 1`, or else a rule. The architecture rules of one
 * name are one member, as are its distribution upgrade rules; the first stands for them.
 */
export type Member = number;

export function jobIndexOf(member: Member): number {
  return -member - 1;
}

/** The installed packages that nothing needs any more, as far as the switchboard has to know. */
export interface Unneeded {
  readonly members: ReadonlySet<number>;
  recompute(): void;
}

/** The one place where rules are switched on and off: for problems, for what jobs lift, and for weak rules. */
export class Switchboard {
  /** Installed packages whose update rule was lifted by a job or by cleanDeps. */
  readonly released: Set<number> = new Set();
  private readonly making: RuleMaking;
  private readonly cleanDeps: Unneeded;
  private readonly lifts: readonly Lift[];
  private readonly suspended: ReadonlySet<number>;

  /** `suspended` are the package rules that stay off whatever happens. */
  constructor(making: RuleMaking, cleanDeps: Unneeded, suspended: readonly number[]) {
    this.making = making;
    this.cleanDeps = cleanDeps;
    this.suspended = new Set(suspended);
    this.lifts = making.request.jobs.map((job) => liftOf(making, job));
    for (const rule of [...suspended, ...making.installedRules.feature.values()])
      making.clauses.setEnabled(rule, false);
    this.applyLifts();
  }

  memberOf(rule: number): Member {
    const index = this.making.rules.jobIndexOf(rule);
    return index === undefined ? this.rulesOfMember(rule)[0] : -index - 1;
  }

  /** The members among the rules of a proof, in order. */
  membersOf(rules: readonly number[]): Member[] {
    return [
      ...new Set(rules.filter((rule) => this.making.clauses.tags[rule] !== PKG).map((rule) => this.memberOf(rule))),
    ];
  }

  rulesOfMember(member: Member): readonly number[] {
    const { clauses, context, rules } = this.making;
    if (member < 0) return rules.ofJob(jobIndexOf(member)).flatMap((rule) => [rule, ...rules.bestNarrowing(rule)]);
    const kind = clauses.tags[member];
    if (kind !== INFARCH && kind !== DIST_UPGRADE) return [member];
    const nameOf = (rule: number): number => context.store.solvables.name[-clauses.first(rule)];
    const belongs = (rule: number): boolean =>
      clauses.tags[rule] === kind && rule < clauses.count && nameOf(rule) === nameOf(member);
    let first = member;
    while (belongs(first - 1)) first--;
    const family = [];
    for (let rule = first; belongs(rule); rule++) family.push(rule);
    return family;
  }

  disable(member: Member): void {
    for (const rule of this.rulesOfMember(member)) this.making.clauses.setEnabled(rule, false);
  }

  /** Only one of a package's update and feature rules is on at a time. */
  enable(member: Member): void {
    const { clauses, installedRules } = this.making;
    const kind = member > 0 ? clauses.tags[member] : JOB;
    const p = member > 0 ? this.making.rules.installedOf(member) : 0;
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
    const { clauses } = this.making;
    if (member < 0) this.restoreLift(jobIndexOf(member));
    else if (clauses.tags[member] === UPDATE) this.setFeatureRule(this.making.rules.installedOf(member), true);
  }

  /** Whether rules would come back into force without this job. */
  liftsPolicy(job: Member): boolean {
    const { rules, released } = this.lifts[jobIndexOf(job)];
    return rules.length + released.length > 0 || this.making.request.jobs[jobIndexOf(job)].cleanDeps;
  }

  /** Switches off all that the standing jobs lift, and releases the cleanDeps packages. */
  applyLifts(): void {
    const { cleanDeps } = this;
    const { clauses } = this.making;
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

  /** Gives up the last of a proof's weak rules. The recommends of a proof go together. */
  dropWeak(weakRules: readonly number[]): void {
    const { clauses, rules, context } = this.making;
    const last = weakRules.reduce((a, b) => Math.max(a, b));
    context.monitor.log("unsolvable")?.(`dropping weak ${rules.describe(last)}`);
    if (clauses.tags[last] === CHOICE) this.dropChoice(last);
    else if (!rules.isRecommends(last)) this.giveUp(this.memberOf(last));
    else for (const rule of weakRules) if (rules.isRecommends(rule)) clauses.setEnabled(rule, false);
  }

  /** Drops a choice rule, and all others whose requirement has one of the providers that it left out. */
  dropChoice(choice: number): void {
    const { clauses, rules } = this.making;
    const freed = new Set(leftOut(this.making, choice));
    clauses.setEnabled(choice, false);
    for (const other of rules.ofKind(CHOICE)) {
      if (clauses.list(rules.narrowedBy(other)).some((literal) => freed.has(literal))) clauses.setEnabled(other, false);
    }
  }

  /** Leaves on just the architecture rules that pass the test. */
  setArchRules(isOn: (rule: number) => boolean): void {
    const { clauses, rules } = this.making;
    for (const rule of rules.ofKind(INFARCH)) clauses.setEnabled(rule, isOn(rule));
  }

  /** Brings back the weak rules that were dropped. */
  restoreWeak(): void {
    const { clauses, rules } = this.making;
    for (let rule = 1; rule < rules.end; rule++)
      if (clauses.isWeak(rule) && !this.suspended.has(rule)) clauses.setEnabled(rule, true);
  }

  /** Runs a trial in which only the firm package rules and `demands` count, and then sets all rules as they were. */
  withOnly<T>(demands: readonly number[], trial: () => T): T {
    const { clauses, rules } = this.making;
    const before = clauses.flags.slice(0, rules.end);
    for (let rule = 1; rule < rules.end; rule++)
      if (rule >= rules.packageEnd || clauses.isWeak(rule)) clauses.setEnabled(rule, false);
    for (const rule of demands) clauses.setEnabled(rule, true);
    try {
      return trial();
    } finally {
      clauses.flags.set(before);
    }
  }

  private restoreLift(jobIndex: number): void {
    const { cleanDeps } = this;
    const { clauses } = this.making;
    const own = this.lifts[jobIndex];

    cleanDeps.recompute();
    const others = this.standingLifts();
    const stillLifted = new Set(others.flatMap((lift) => lift.rules));
    const stillReleased = new Set([...others.flatMap((lift) => lift.released), ...cleanDeps.members]);
    for (const rule of own.rules) if (!stillLifted.has(rule)) clauses.setEnabled(rule, true);
    for (const p of own.released) if (!stillReleased.has(p)) this.setReleased(p, false);
  }

  private standingLifts(): Lift[] {
    const { clauses, rules } = this.making;
    return this.lifts.filter((_, index) => rules.ofJob(index).some((rule) => clauses.isEnabled(rule)));
  }

  private setFeatureRule(p: number, enabled: boolean): void {
    const rule = this.making.installedRules.feature.get(p);
    if (rule !== undefined) this.making.clauses.setEnabled(rule, enabled);
  }

  private setReleased(p: number, released: boolean): void {
    const { clauses, installedRules } = this.making;
    if (released) this.released.add(p);
    else this.released.delete(p);
    const update = installedRules.update.get(p);
    if (update !== undefined) clauses.setEnabled(update, !released);
    if (released) this.setFeatureRule(p, false);
    for (const rule of this.making.rules.bestFor(p)) clauses.setEnabled(rule, !released);
  }
}
