import { type Pool, SolvkitError } from "@solvkit/core";
import { formatSolvable, type ProvidesIndex, type Store, storeOf } from "@solvkit/core/internal";
import type { SolverFlags } from "./flags.js";
import type { Monitor } from "./monitor.js";
import { type NativeChoice, nativeChoiceOf } from "./policy/native/native-choice.js";
import type { Guide } from "./search/guide.js";

/** What stays fixed during a solve: the pool, the flags and the monitor. */
export class SolveContext {
  readonly pool: Pool;
  readonly store: Store;
  readonly index: ProvidesIndex;
  readonly flags: Readonly<SolverFlags>;
  readonly monitor: Monitor;
  /** The installed packages, by number. */
  readonly installed: readonly number[];
  /** Set where the native policy differs from libsolv's. */
  readonly native: NativeChoice | undefined;
  readonly guide: Guide | undefined;
  /** How many of the first jobs are the pool's. */
  readonly poolJobCount: number;
  private readonly revision: number;

  /** On an `empty` system, installed packages are candidates like any other. */
  constructor(
    pool: Pool,
    flags: Readonly<SolverFlags>,
    monitor: Monitor,
    system: "installed" | "empty",
    guide?: Guide,
  ) {
    this.guide = guide;
    this.pool = pool;
    this.store = storeOf(pool);
    this.index = this.store.index;
    this.flags = flags;
    this.monitor = monitor;
    this.installed = system === "empty" ? [] : this.store.installedIds();
    this.native = nativeChoiceOf(this);
    this.poolJobCount = pool.jobs.length;
    this.revision = this.store.revision;
  }

  get isPoolUnchanged(): boolean {
    return this.store.revision === this.revision;
  }

  /** For what is worked out on request after the solve. */
  checkPoolUnchanged(): void {
    if (!this.isPoolUnchanged)
      throw new SolvkitError("POOL_CHANGED", "The pool has changed since this solve; solve again");
  }

  /** The providers of the package's name that bear that name, itself included. */
  namesakes(p: number): number[] {
    const { name } = this.store.solvables;
    return this.index.list(name[p]).filter((q) => name[q] === name[p]);
  }

  hasPrefix(p: number, prefix: string): boolean {
    return this.store.strings.startsWith(this.store.solvables.name[p], prefix);
  }

  /** For debug messages. */
  spell(literals: readonly number[]): string {
    return literals
      .map((literal) => (literal < 0 ? "!" : "") + formatSolvable(this.store, Math.abs(literal)))
      .join(" | ");
  }
}
