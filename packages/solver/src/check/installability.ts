import type { Pool, Solvable } from "@solvkit/core";
import { idIn, storeOf } from "@solvkit/core/internal";
import { SolveContext } from "../context.js";
import type { Explanation } from "../explain/cause.js";
import { labelOf } from "../explain/labels.js";
import { renderExplanation } from "../explain/render.js";
import { DEFAULT_SOLVER_FLAGS } from "../flags.js";
import { Monitor, type StopOptions } from "../monitor.js";
import type { Blame } from "./blame.js";
import { Checker } from "./checker.js";

/** The options of {@link checkInstallability}. */
export interface InstallabilityOptions extends StopOptions {
  /** Default: every installable package that is not installed. */
  readonly solvables?: Iterable<Solvable>;
  /** The packages that may be installed beside their other versions, such as kernels. */
  readonly multiversion?: Iterable<Solvable>;
  /** Called now and then, and once at the end. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The outcome of {@link checkInstallability}. */
export interface Installability {
  readonly checked: number;
  /** In the order they were checked. */
  readonly broken: readonly BrokenPackage[];
}

const PROGRESS_STEP = 256;

/** A package that cannot be installed. The reason is put into words when it is asked for. */
export class BrokenPackage {
  readonly solvable: Solvable;
  readonly #blame: Blame;

  /** @internal */
  constructor(solvable: Solvable, blame: Blame) {
    this.solvable = solvable;
    this.#blame = blame;
  }

  /** The reason in one line. */
  get summary(): string {
    return this.#blame.summaryOf(this.solvable.id);
  }

  /** The fault at the bottom. Packages that are broken for one reason have the same text. */
  get rootCause(): string {
    return this.#blame.rootCauseOf(this.solvable.id);
  }

  explanation(): Explanation {
    return {
      summary: `Cannot install ${labelOf(storeOf(this.solvable.pool), [this.solvable.id])}.`,
      causes: this.#blame.causesOf(this.solvable.id),
      solutions: [],
    };
  }

  /** The explanation as text. */
  explain(): string {
    return renderExplanation(this.explanation());
  }

  toJSON(): { package: Solvable; summary: string } {
    return { package: this.solvable, summary: this.summary };
  }
}

/**
 * Finds the packages that no valid installation holds, even on a system where nothing else has to stay. Priorities and
 * other preferences play no part. Under the libsolv policy, a package is broken if a request for it alone would fail.
 */
export function checkInstallability(pool: Pool, options: InstallabilityOptions = {}): Installability {
  const flags = { ...DEFAULT_SOLVER_FLAGS, noInfarchCheck: pool.policy === "native" };
  const context = new SolveContext(pool, flags, new Monitor({}, options), "empty");
  const { store } = context;
  const packages = options.solvables
    ? Array.from(options.solvables, (solvable) => idIn(pool, solvable))
    : store.solvableIds().filter((p) => !store.isInstalled(p) && store.isInstallable(p));
  const jobs = options.multiversion ? [pool.job("multiversion", { oneOf: [...options.multiversion] })] : [];
  const checker = new Checker(context, jobs, packages);
  checker.sweep(packages);
  for (let done = 0; done < packages.length; done++) {
    if (done % PROGRESS_STEP === 0) options.onProgress?.(done, packages.length);
    checker.check(packages[done]);
  }
  checker.finish();
  options.onProgress?.(packages.length, packages.length);
  context.monitor.finish();
  const broken = packages.flatMap((p) => {
    const blame = checker.broken.get(p);
    return blame ? new BrokenPackage(pool.solvable(p), blame) : [];
  });
  return { checked: packages.length, broken };
}
