import { Board } from "./board.js";
import type { Build } from "./builds.js";
import { type Constraint, depOf } from "./constraint.js";
import type { Candidate, Graph, Name, Trigger } from "./graph.js";
import { compareHolders, isAmong, type Leanings, type Names } from "./preference.js";

/** What to choose a set of packages for. */
export interface Task {
  /** The world, and what else must hold for this one command. */
  readonly constraints: readonly Constraint[];
  readonly leanings: Leanings;
  /** The names that the command is about. They are settled first. */
  readonly named: Names;
  /** The names that must have their newest holder: `--latest`. */
  readonly latest: Names;
  /** Builds that cannot be taken. */
  readonly excluded: ReadonlySet<Build>;
  /** Whether `install_if` may bring a package that is not there yet. */
  readonly addsTriggered: boolean;
}

/** Why no set was found. Only a `conflict` can be overcome by searching on. */
export type DeadEnd =
  | { readonly kind: "conflict" }
  | {
      readonly kind: "unselected" | "masked";
      readonly name: string;
      readonly holders: Build[];
      readonly users: Build[];
    }
  | { readonly kind: "not-latest"; readonly name: string; readonly latest: Build };

export type Choice = { readonly kind: "chosen"; readonly builds: readonly Build[] } | DeadEnd;

/** One pass of apk's way to choose: forced names first, then the best holder of each open name, with no going back. */
class Pass {
  readonly board: Board;
  deadEnd: DeadEnd = { kind: "conflict" };
  private readonly task: Task;
  /** Sorted, with the next name to settle last. */
  private readonly agenda: { name: Name; rank: number }[] = [];
  /** The triggers of which some condition has come to hold, by the name of their package. */
  private readonly stirred = new Map<Name, Set<Trigger>>();
  private readonly postponed = new Set<Name>();
  private readonly isEager: boolean;
  private readonly ignored: ReadonlySet<Candidate>;

  /** If `isEager`, an `install_if` acts as soon as it holds, and so has a say in the providers. */
  constructor(graph: Graph, task: Task, isEager: boolean, ignored: ReadonlySet<Candidate>) {
    this.task = task;
    this.isEager = isEager;
    this.ignored = ignored;
    const board = new Board(graph, { opened: (name) => this.schedule(name), chosen: (one) => this.stir(one) });
    this.board = board;
    for (const candidate of graph.candidates.values()) if (task.excluded.has(candidate.build)) board.strike(candidate);
    for (const constraint of task.constraints) {
      const dep = depOf(graph.builds.pool, constraint);
      if (constraint.isBan) for (const banned of graph.meeting(dep.id)) board.strike(banned);
      else board.apply(graph.need(dep));
      if (!constraint.isBan && constraint.tag !== undefined) board.allow(graph.name(constraint.name), constraint.tag);
    }
  }

  run(): boolean {
    if (!this.board.propagate() || !this.settleAll()) return false;
    // The set grows while it is gone through.
    for (const name of this.postponed) {
      this.postponed.delete(name);
      this.trigger(name, true);
    }
    return this.checkLatest();
  }

  /** The packages that came for the absence of something that came after them. */
  outdated(): Candidate[] {
    const triggers = [...this.stirred.values()].flatMap((set) => [...set]);
    const stale = triggers.filter((one) => this.board.triggered.has(one.candidate) && !this.holds(one));
    return stale.map(({ candidate }) => candidate);
  }

  /** A name comes before those below it, and a name that is only provided waits for the packages' own. */
  private schedule(name: Name): void {
    const { agenda } = this;
    const isOwn = name.holders.some((holder) => holder.name === name);
    const rank = (Number(this.task.named.has(name.text)) * 2 + Number(isOwn)) * 2 ** 32 + name.height;
    let low = 0;
    for (let high = agenda.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (agenda[middle].rank < rank) low = middle + 1;
      else high = middle;
    }
    if (agenda[low]?.name !== name) agenda.splice(low, 0, { name, rank });
  }

  private stir({ holds }: Candidate): void {
    for (const trigger of holds.flatMap(({ triggers }) => triggers)) {
      const { name, build } = trigger.candidate;
      if (this.ignored.has(trigger.candidate) || !(this.task.addsTriggered || build.isInstalled)) continue;
      this.stirred.set(name, (this.stirred.get(name) ?? new Set()).add(trigger));
      this.postponed.add(name);
      if (this.isEager && trigger.absent.length === 0) this.schedule(name);
    }
  }

  private holds({ present, absent }: Trigger): boolean {
    const isMet = (holders: readonly Candidate[]): boolean => holders.some((one) => this.board.chosen.has(one));
    return present.every(isMet) && !absent.some(isMet);
  }

  private sorted(name: Name, options: Candidate[]): Candidate[] {
    return options.sort((a, b) => compareHolders(name.text, a.build, b.build, this.task.leanings));
  }

  /** A name without options waits, as a later choice may hold it or open a tag to it. */
  private settleAll(): boolean {
    const { board, agenda } = this;
    for (let waiting: Name[] = []; ; waiting = []) {
      for (let name = agenda.pop()?.name; name !== undefined; name = agenda.pop()?.name) {
        if (!board.needed.has(name) && this.isEager) this.trigger(name, false);
        if (!this.settle(name)) return false;
        if (board.isOpen(name)) waiting.push(name);
      }
      const open = waiting.filter((name) => board.isOpen(name));
      if (open.length === 0) return true;
      if (open.every((name) => board.options(name).length === 0)) return this.giveUp(open[0]);
      for (const name of open) this.schedule(name);
    }
  }

  /** Takes the best holder that does not break what is needed already. False if that leaves no way on. */
  private settle(name: Name): boolean {
    const { board } = this;
    for (const option of board.isOpen(name) ? this.sorted(name, board.options(name)) : []) {
      if (board.struck.has(option)) continue;
      if (board.attempt(() => this.take(option, false))) break;
      board.strike(option);
      if (!board.propagate()) return false;
      if (!board.isOpen(name)) break;
    }
    return true;
  }

  private take(candidate: Candidate, isTriggered: boolean): boolean {
    this.board.choose(candidate, isTriggered);
    return this.board.propagate();
  }

  /** Takes the best package of a name whose `install_if` holds. One that cannot be had is left out silently. */
  private trigger(name: Name, isLate: boolean): void {
    const { board } = this;
    const ready = [...(this.stirred.get(name) ?? [])].filter(
      (one) => (isLate || !one.absent.length) && this.holds(one),
    );
    const triggers = new Map(ready.map((trigger) => [trigger.candidate, trigger]));
    for (const cause of ready.flatMap(({ present }) => present.flat()).filter((one) => board.chosen.has(one))) {
      for (const tag of board.tagsOf(cause)) board.allow(name, tag);
    }
    for (const option of this.sorted(name, [...triggers.keys()])) {
      if (board.chosen.has(option)) return;
      if (board.struck.has(option) || !board.isAllowed(option)) continue;
      if (board.attempt(() => this.take(option, true) && (!isLate || this.settleAll()))) return;
    }
  }

  private giveUp(name: Name): false {
    const { board } = this;
    const left = name.holders.filter((holder) => !board.struck.has(holder));
    const allowed = left.filter((holder) => board.isAllowed(holder));
    const users = [...board.chosen].filter(({ needs }) => needs.some((need) => need.name === name));
    this.deadEnd = {
      kind: allowed.length > 0 ? "unselected" : "masked",
      name: name.text,
      holders: (allowed.length > 0 ? allowed : left).map(({ build }) => build),
      users: users.map(({ build }) => build),
    };
    return false;
  }

  private checkLatest(): boolean {
    const { board, task } = this;
    const unbiased = { ...task.leanings, favoured: [] };
    for (const { build, name } of board.chosen) {
      if (!isAmong(build, task.latest)) continue;
      const isRival = (one: Candidate): boolean =>
        one.name === name && board.isAllowed(one) && !task.excluded.has(one.build);
      const rivals = name.holders.filter(isRival).map((one) => one.build);
      const [latest] = rivals.sort((a, b) => compareHolders(name.text, a, b, unbiased));
      if (latest.solvable.compareVersion(build.solvable) <= 0) continue;
      this.deadEnd = { kind: "not-latest", name: name.text, latest };
      return false;
    }
    return true;
  }
}

/** The packages that apk would end up with. */
export function choose(graph: Graph, task: Task): Choice {
  const ignored = new Set<Candidate>();
  for (let isEager = true; ; ) {
    const pass = new Pass(graph, task, isEager, ignored);
    if (pass.run()) {
      const [outdated] = pass.outdated();
      if (outdated === undefined) return { kind: "chosen", builds: [...pass.board.chosen].map(({ build }) => build) };
      ignored.add(outdated);
    } else if (isEager && pass.board.triggered.size > 0) isEager = false;
    else return pass.deadEnd;
  }
}
