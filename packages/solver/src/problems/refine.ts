import { FEATURE, UPDATE } from "../rules/rule-kinds.js";
import { jobIndexOf, type Member } from "../rules/switchboard.js";
import { BATCH_AFTER, doomedRules } from "../search/doomed.js";
import type { Search } from "../search/search.js";
import { type Remedy, remediesFor } from "./remedies.js";

/** A way to end a problem, grown from the member that it gives up first. */
export interface Refinement {
  readonly origin: Member;
  readonly remedies: readonly Remedy[];
}

/** Finds a problem's solutions by solving again with one member after another given up. */
export class Refiner {
  private readonly search: Search;
  private readonly members: readonly Member[];
  private mayDropEssential = false;

  constructor(search: Search, members: readonly Member[]) {
    this.search = search;
    // Rules in rule order, then jobs from the last to the first, then essential jobs.
    const group = (member: Member): number => (member > 0 ? 0 : this.isEssential(member) ? 2 : 1);
    this.members = members.toSorted((a, b) => group(a) - group(b) || a - b);
  }

  /** The answer of the solve itself is the same afterwards. */
  solutions(): Refinement[] {
    const { search, members } = this;
    // The solve itself has gone on without a lone job, unless that job was lifting some policy.
    const [only] = members;
    if (members.length === 1 && only < 0 && !search.run.switchboard.liftsPolicy(only))
      return [{ origin: only, remedies: remediesFor(search.run, only) }];
    const restore = search.save();
    try {
      for (this.mayDropEssential of [false, true]) {
        const found = members
          .map((origin) => ({ origin, remedies: this.tryGivingUp(origin) }))
          .filter(({ remedies }) => remedies.length > 0);
        if (found.length > 0) return found;
      }
      const remedies = members.map((member) => remediesFor(search.run, member)).find((list) => list.length > 0);
      return remedies ? [{ origin: members[members.length - 1], remedies }] : [];
    } finally {
      restore();
    }
  }

  private isEssential(member: Member): boolean {
    return member < 0 && this.search.run.request.jobs[jobIndexOf(member)].essential;
  }

  private kindOf(member: Member): number {
    return member > 0 ? this.search.run.clauses.tags[member] : -1;
  }

  private tryGivingUp(origin: Member): Remedy[] {
    if (this.isEssential(origin) && !this.mayDropEssential) return [];
    const { search, members } = this;
    const { run } = search;
    const { switchboard } = run;
    for (const member of members) if (member !== origin) switchboard.enable(member);
    switchboard.fallBack(origin);
    switchboard.restoreWeak();
    let givenUp = [origin];
    const switchedOff: Member[] = [];
    let trials = 0;
    for (search.solve(true); search.failures.length > 0; search.solve(true)) {
      const next = this.nextToGiveUp(origin, search.failures[0].members);
      if (next.length === 0) {
        givenUp = [];
        break;
      }
      // Several at once are not recorded: the user picks among them when the next solve reports them.
      if (next.length === 1 && next[0] !== origin && this.kindOf(next[0]) !== FEATURE) givenUp.push(next[0]);
      for (const member of next) switchboard.giveUp(member);
      switchedOff.push(...next);
      for (const rule of ++trials % BATCH_AFTER === 0 ? doomedRules(search) : []) {
        if (members.includes(rule)) continue;
        if (this.kindOf(rule) === UPDATE) givenUp.push(rule);
        switchboard.giveUp(rule);
        switchedOff.push(rule);
      }
    }
    for (const member of [...switchedOff, ...members]) switchboard.enable(member);
    switchboard.applyLifts();
    for (const member of members) switchboard.disable(member);
    return givenUp.flatMap((member) => remediesFor(run, member));
  }

  /** The new problem's members outside the original one; failing that, original members that come after `origin`. */
  private nextToGiveUp(origin: Member, found: readonly Member[]): Member[] {
    const { members } = this;
    const { run } = this.search;
    const allowed = found.filter((member) => this.mayDropEssential || !this.isEssential(member));
    let next = allowed.filter((member) => member === origin || !members.includes(member));
    if (next.length === 0) next = allowed.filter((member) => members.indexOf(member) > members.indexOf(origin));
    // libsolv does not count the update rule of the first installed package as one here.
    const isUpdate = (member: Member): boolean =>
      this.kindOf(member) === UPDATE && run.rules.installedOf(member) !== run.context.installed[0];
    const updates = next.filter(isUpdate);
    return updates.length > 0 && next.every((member) => isUpdate(member) || this.kindOf(member) === FEATURE)
      ? updates
      : next;
  }
}
