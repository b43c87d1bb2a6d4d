import { Random } from "../harness/random.js";
import { mutate } from "./mutate.js";
import type { Target } from "./targets.js";

/** What a worker is to do. */
export interface FuzzJob {
  readonly targets: readonly Target[];
  readonly seed: number;
  /** Cases for each small input; a large one gets fewer. */
  readonly cases: number;
  readonly folder: string;
  /** The indexes of the target and the case that the worker is on, shared so that they are known if it hangs. */
  readonly progress: Int32Array;
}

/** A case that went wrong. */
export interface Finding {
  readonly target: number;
  readonly index: number;
  readonly problem: string;
}

/** What a worker found. */
export interface FuzzReport {
  accepted: number;
  refused: number;
  readonly findings: Finding[];
}

/** The input of one case, which depends on nothing else. Case 0 is the valid input. */
export function inputOf(target: Target, seed: number, index: number): Uint8Array {
  return index === 0 ? target.bytes.slice() : mutate(target.bytes, new Random(Math.imul(seed, 1_000_003) + index));
}
