import { priorityOf, UNTAGGED } from "./builds.js";
import type { Candidate, Graph, Name, Need } from "./graph.js";

/** Hears of the names that call for a decision. */
export interface Listener {
  opened(name: Name): void;
  chosen(candidate: Candidate): void;
}

/** What is chosen, needed and struck out so far. It draws the consequences of each step, and can take steps back. */
export class Board {
  readonly chosen: Set<Candidate> = new Set();
  readonly struck: Set<Candidate> = new Set();
  readonly needed: Set<Name> = new Set();
  /** The chosen ones that came by their `install_if`. */
  readonly triggered: Set<Candidate> = new Set();
  private readonly applied = new Set<Need>();
  private readonly lost = new Map<Need, number>();
  private readonly tags = new Map<Name, Set<string>>();
  private readonly undo: (() => void)[] = [];
  private readonly toStrike: Candidate[] = [];
  private readonly toReview = new Set<Name>();
  private readonly listener: Listener;
  private isBroken = false;

  constructor(graph: Graph, listener: Listener) {
    this.listener = listener;
    for (const candidate of graph.candidates.values()) if (candidate.build.isOwnRival) this.strike(candidate);
    for (const { providers, users } of graph.needs.values()) {
      if (providers.size === 0) for (const user of users) this.strike(user);
    }
  }

  strike(candidate: Candidate): void {
    this.toStrike.push(candidate);
  }

  /** A name has one version on a system, so its holders that do not meet the need are out. */
  apply(need: Need): void {
    if (!this.mark(this.applied, need)) return;
    const { name, providers } = need;
    if (providers.size === (this.lost.get(need) ?? 0)) this.isBroken = true;
    for (const holder of name.holders) if (!providers.has(holder)) this.strike(holder);
    this.open(name);
  }

  choose(candidate: Candidate, isTriggered = false): void {
    if (!this.mark(this.chosen, candidate)) return;
    if (isTriggered) this.mark(this.triggered, candidate);
    for (const { text, holders } of candidate.holds) {
      const isBare = ({ build }: Candidate): boolean => build.holds.get(text) === undefined;
      for (const rival of holders) if (rival !== candidate && !(isBare(rival) && isBare(candidate))) this.strike(rival);
    }
    for (const opponent of candidate.opponents) this.strike(opponent);
    for (const need of candidate.needs) this.apply(need);
    for (const tag of this.tagsOf(candidate)) for (const { name } of candidate.needs) this.allow(name, tag);
    this.listener.chosen(candidate);
  }

  /** Opens a tag to the holders of a name, and to all that the chosen ones need. */
  allow(start: Name, tag: string): void {
    const pending = [start];
    for (const name of pending) {
      const tags = this.tags.get(name) ?? new Set();
      this.tags.set(name, tags);
      if (!this.mark(tags, tag)) continue;
      for (const holder of name.holders.filter((one) => this.chosen.has(one))) {
        for (const need of holder.needs) pending.push(need.name);
        this.listener.chosen(holder);
      }
    }
  }

  /** The tags that are open to a candidate. */
  tagsOf({ holds }: Candidate): string[] {
    return this.tags.size === 0 ? [] : holds.flatMap((name) => [...(this.tags.get(name) ?? [])]);
  }

  isAllowed(candidate: Candidate): boolean {
    const { isInstalled, tags } = candidate.build;
    return isInstalled || tags.includes(UNTAGGED) || this.tagsOf(candidate).some((tag) => tags.includes(tag));
  }

  /** A provide without a version counts only with a priority, or if its package is needed by name anyway. */
  isSelectable({ build, name: own }: Candidate, name: Name): boolean {
    return build.holds.get(name.text) !== undefined || this.needed.has(own) || priorityOf(build) > 0;
  }

  /** The holders that may be taken for a name. */
  options(name: Name): Candidate[] {
    return name.holders.filter((one) => !this.struck.has(one) && this.isAllowed(one) && this.isSelectable(one, name));
  }

  isOpen(name: Name): boolean {
    const settles = (one: Candidate): boolean =>
      this.chosen.has(one) && (!this.triggered.has(one) || this.isSelectable(one, name));
    return this.needed.has(name) && !name.holders.some(settles);
  }

  /** Strikes out what can no longer be had, and settles the names that have one holder left. False on a dead end. */
  propagate(): boolean {
    for (this.drainStrikes(); !this.isBroken && this.toReview.size > 0; this.drainStrikes()) {
      for (const name of this.toReview) {
        this.toReview.delete(name);
        if (this.isOpen(name)) this.review(name);
        this.drainStrikes();
        if (this.isBroken) break;
      }
    }
    return !this.isBroken;
  }

  /** Runs some steps, and takes them all back if they fail. */
  attempt(steps: () => boolean): boolean {
    const start = this.undo.length;
    if (steps()) return true;
    for (const takeBack of this.undo.splice(start).reverse()) takeBack();
    this.toStrike.length = 0;
    this.toReview.clear();
    this.isBroken = false;
    return false;
  }

  private open(name: Name): void {
    if (!this.mark(this.needed, name)) return;
    this.toReview.add(name);
    this.listener.opened(name);
  }

  /** Takes the last holder of a name. While there are several, the names that all of them need are needed already. */
  private review(name: Name): void {
    const left = name.holders.filter((holder) => !this.struck.has(holder));
    if (left.length === 1 && this.options(name).length === 1) this.choose(left[0]);
    if (left.length < 2) return;
    const [first, ...others] = left.map(({ needs }) => new Set(needs.map((need) => need.name)));
    for (const common of first) {
      if (!others.every((names) => names.has(common))) continue;
      for (const tag of this.tags.get(name) ?? []) this.allow(common, tag);
      this.open(common);
    }
  }

  private drainStrikes(): void {
    for (let out = this.toStrike.pop(); out !== undefined && !this.isBroken; out = this.toStrike.pop()) {
      if (!this.mark(this.struck, out)) continue;
      if (this.chosen.has(out)) this.isBroken = true;
      for (const need of out.meets) this.loseProvider(need);
      for (const name of out.holds) if (this.needed.has(name)) this.toReview.add(name);
    }
  }

  private loseProvider(need: Need): void {
    const before = this.lost.get(need) ?? 0;
    this.lost.set(need, before + 1);
    this.undo.push(() => this.lost.set(need, before));
    if (before + 1 < need.providers.size) return;
    if (this.applied.has(need)) this.isBroken = true;
    for (const user of need.users) this.strike(user);
  }

  /** False if the item was there already. */
  private mark<T>(set: Set<T>, item: T): boolean {
    if (set.has(item)) return false;
    set.add(item);
    this.undo.push(() => set.delete(item));
    return true;
  }
}
