import { checkChoice } from "../choice.js";
import { obsoletedBy } from "../deps/match.js";
import { INSPECT, storeOf } from "./handles.js";
import { describeTarget, type JobTarget, type JobTargetInit, targetIds, toJobTarget } from "./job-target.js";
import type { Pool } from "./pool.js";
import type { Solvable } from "./solvable.js";

/** Each action with the words for it; `%` is the target. */
const PHRASES = {
  noop: "do nothing",
  install: "install %",
  erase: "deinstall %",
  update: "update %",
  distUpgrade: "dist upgrade %",
  verify: "verify %",
  lock: "lock %",
  multiversion: "multi version %",
  weakenDeps: "weaken deps of %",
  dropOrphaned: "deinstall % if orphaned",
  userInstalled: "regard % as userinstalled",
  allowUninstall: "allow deinstallation of %",
  favor: "favor %",
  disfavor: "disfavor %",
  blacklist: "blacklist %",
  excludeFromWeak: "exclude % from weak dependencies",
} as const;

const SET_BITS = ["ev", "evr", "arch", "vendor", "repo", "name", "noAutoSet"] as const;

/** What a job asks for. */
export type JobAction = keyof typeof PHRASES;

/**
 * A property that the user named exactly, so that changing it needs no permission: `evr` allows a downgrade, `arch`
 * a change of architecture. They are worked out from the target unless `noAutoSet` is among them.
 */
export type SetBit = (typeof SET_BITS)[number];

/** A job's modifiers. All are off by default. */
export interface JobOptions {
  /** Dropped silently if it cannot be met. */
  readonly weak?: boolean;
  /** Not offered for removal in a solution, unless there is no other. */
  readonly essential?: boolean;
  /** Also erase the packages that only the removed or replaced ones needed. */
  readonly cleanDeps?: boolean;
  /** An install also updates a package that is there already. */
  readonly orUpdate?: boolean;
  /** Anything but the best candidate is a problem. */
  readonly forceBest?: boolean;
  /** An update goes to the selected packages, even if some of them are installed. */
  readonly targeted?: boolean;
  /** An install does not count as the user's own wish. */
  readonly notByUser?: boolean;
  readonly set?: readonly SetBit[];
}

/** One request to the solver. Get one from `pool.job()` or `selection.jobs()`. Jobs do not change. */
export class Job implements Required<JobOptions> {
  readonly pool: Pool;
  readonly action: JobAction;
  readonly target: JobTarget;
  readonly weak: boolean;
  readonly essential: boolean;
  readonly cleanDeps: boolean;
  readonly orUpdate: boolean;
  readonly forceBest: boolean;
  readonly targeted: boolean;
  readonly notByUser: boolean;
  readonly set: readonly SetBit[];

  /** @internal */
  constructor(pool: Pool, action: JobAction, target: JobTargetInit, options: JobOptions) {
    this.pool = pool;
    this.action = Object.hasOwn(PHRASES, action) ? action : checkChoice("job action", action, Object.keys(PHRASES));
    this.target = toJobTarget(pool, target);
    this.weak = options.weak ?? false;
    this.essential = options.essential ?? false;
    this.cleanDeps = options.cleanDeps ?? false;
    this.orUpdate = options.orUpdate ?? false;
    this.forceBest = options.forceBest ?? false;
    this.targeted = options.targeted ?? false;
    this.notByUser = options.notByUser ?? false;
    const set = options.set?.map((bit) => checkChoice("set bit", bit, SET_BITS)) ?? [];
    this.set = SET_BITS.filter((bit) => set.includes(bit));
  }

  /** A copy with another action or other modifiers. */
  with(changes: JobOptions & { readonly action?: JobAction }): Job {
    return new Job(this.pool, changes.action ?? this.action, this.target, { ...this, ...changes });
  }

  /** The packages that the target selects. */
  solvables(): Solvable[] {
    return targetIds(this.pool, this.target).map((p) => this.pool.solvable(p));
  }

  /** Whether this is an update that touches no installed package. zypper turns such a job into an install. */
  get isEmptyUpdate(): boolean {
    if (this.action !== "update" || this.target.kind === "all" || this.target.kind === "repo") return false;
    const store = storeOf(this.pool);
    const { name } = store.solvables;
    return !targetIds(this.pool, this.target).some((p) => {
      const namesakes = store.index.list(name[p]).filter((q) => name[q] === name[p]);
      return [p, ...namesakes, ...obsoletedBy(store, p)].some((q) => store.isInstalled(q));
    });
  }

  /** Whether both ask for the same thing in the same way. */
  equals(other: Job): boolean {
    const spell = ({ pool: _, target, ...rest }: Job): string => {
      const members = Object.values(target).flat();
      return JSON.stringify([rest, members.map((member) => (typeof member === "string" ? member : member.id))]);
    };
    return this.pool === other.pool && spell(this) === spell(other);
  }

  /** In libsolv's words: `install curl`. */
  toString(): string {
    return this.#phrase().replace("%", () => describeTarget(this.target));
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return `Job(${this})`;
  }

  #phrase(): string {
    const { action, target } = this;
    const isInstalled = target.kind === "solvable" ? target.solvable.isInstalled : undefined;
    if (action === "install") {
      if (isInstalled) return "keep % installed";
      if (target.kind === "provides") return "install a package %";
      if (target.kind !== "name" && target.kind !== "solvable") return "install one of %";
    } else if (action === "erase") {
      if (isInstalled === false) return "keep % uninstalled";
      if (target.kind === "provides") return "deinstall all packages %";
    }
    return PHRASES[action];
  }
}
