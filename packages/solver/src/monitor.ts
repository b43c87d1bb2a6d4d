import { SolvkitError } from "@solvkit/core";
import { invalidArgument } from "@solvkit/core/internal";

/** What a debug message is about. */
export type DebugCategory =
  | "stats"
  | "job"
  | "ruleCreation"
  | "solver"
  | "policy"
  | "propagate"
  | "analyze"
  | "unsolvable"
  | "solutions"
  | "result"
  | "transaction";

/** Where debug messages go. */
export interface DebugOptions {
  /** Gets one line at a time. The wording is for people and may change. */
  readonly debug?: (category: DebugCategory, message: string) => void;
  /** Default: all. */
  readonly debugCategories?: readonly DebugCategory[];
}

/** Ways to stop long work. */
export interface StopOptions {
  /** An AbortSignal. The work is synchronous, so to stop it from another thread make `aborted` read shared memory. */
  readonly signal?: { readonly aborted: boolean; readonly reason?: unknown };
  readonly timeLimitMs?: number;
}

const TICKS_PER_LOOK = 64;

/** Watches over one solve: stops it when asked to, and passes debug messages on. */
export class Monitor {
  private ticks = 0;
  private deadline: number;
  private stop: StopOptions;
  private readonly options: DebugOptions;

  constructor(options: DebugOptions, stop: StopOptions) {
    if (stop.timeLimitMs !== undefined && !(stop.timeLimitMs >= 0))
      throw invalidArgument(`${stop.timeLimitMs} is not a time limit`);
    this.options = options;
    this.stop = stop;
    this.deadline = stop.timeLimitMs === undefined ? Infinity : performance.now() + stop.timeLimitMs;
  }

  /** The limits end with the solve; what is worked out on request afterwards is not bound by them. */
  finish(): void {
    this.stop = {};
    this.deadline = Infinity;
  }

  /** Call once for each small piece of work. */
  tick(): void {
    if (this.ticks++ % TICKS_PER_LOOK !== 0) return;
    const { signal, timeLimitMs } = this.stop;
    if (signal?.aborted) throw new SolvkitError("SOLVE_ABORTED", "The solve was cancelled", { cause: signal.reason });
    if (timeLimitMs !== undefined && performance.now() >= this.deadline) {
      throw new SolvkitError("SOLVE_TIMED_OUT", `The solver found no answer within ${timeLimitMs} ms`);
    }
  }

  /** A function to log with, or undefined if nobody listens, so that `monitor.log("job")?.(text)` builds no text. */
  log(category: DebugCategory): ((message: string) => void) | undefined {
    const { debug, debugCategories } = this.options;
    if (debug === undefined || debugCategories?.includes(category) === false) return undefined;
    return (message) => debug(category, message);
  }
}
