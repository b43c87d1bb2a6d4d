import { BenchFailure } from "./failure.js";
import { type Cost, measure } from "./measure.js";
import { describeCost, megabytes, type Row } from "./report.js";
import type { Answer, Side } from "./sides.js";

/** What a job is given. */
export interface Settings {
  /** How often each side is timed. */
  readonly runs: number;
  /** For unpacked input, caches and output. All jobs share it. */
  readonly folder: string;
}

/** Measures some rows of the table. */
export type Job = (settings: Settings) => Row[];

/** The ratios and the memory that a job is held to. */
export interface Targets {
  readonly mustReach?: number;
  readonly aim?: number;
  readonly peakMegabytes?: number;
}

/** The medians of a race. */
export interface Result {
  readonly first: Cost;
  readonly second: Cost;
  /** The first side's time over the second's, taken pair by pair so that a slow spell of the machine hits both. */
  readonly ratio: number;
}

/** The middle value, or the mean of the two in the middle. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Fails unless both sides have an answer, and the same. */
export function ensureSameAnswer(first: readonly string[], second: readonly string[]): void {
  if (first.length === 0) throw new BenchFailure("There is no answer to compare");
  const [a, b] = [first.toSorted(), second.toSorted()];
  const at = (a.length < b.length ? b : a).findIndex((_, index) => a[index] !== b[index]);
  if (at < 0) return;
  const [own, other] = [a[at], b[at]].map((item) => item?.slice(0, 300) ?? "nothing more");
  throw new BenchFailure(`The answers differ: one has ${own} where the other has ${other}`);
}

/** Runs one side once. */
export function runSide(side: Side, folder: string): Cost & Answer {
  side.prepare?.();
  const run = measure(side.command, folder, side.status);
  const { items, seconds = run.seconds } = side.read(run.output());
  return { items, seconds, processorSeconds: run.processorSeconds, peakBytes: run.peakBytes };
}

/** Fails unless a run of each side names the same packages. */
export function ensureSamePlan(first: Side, second: Side, folder: string): void {
  ensureSameAnswer(runSide(first, folder).items, runSide(second, folder).items);
}

function medianCost(costs: readonly Cost[]): Cost {
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    processorSeconds: median(costs.map(({ processorSeconds }) => processorSeconds)),
    peakBytes: median(costs.map(({ peakBytes }) => peakBytes)),
  };
}

/** Runs both sides once to compare their answers and fill the caches, and then times them in turn. */
export function race(sides: readonly [Side, Side], { runs, folder }: Settings, compare = ensureSameAnswer): Result {
  const runBoth = (): Cost[] => {
    const [first, second] = sides.map((side) => runSide(side, folder));
    compare(first.items, second.items);
    return [first, second];
  };
  runBoth();
  const pairs = Array.from({ length: runs }, runBoth);
  return {
    first: medianCost(pairs.map(([first]) => first)),
    second: medianCost(pairs.map(([, second]) => second)),
    ratio: median(pairs.map(([first, second]) => first.seconds / second.seconds)),
  };
}

/** The row of a race of solvkit against a peer, and one for its memory if that has a limit. */
export function against(
  title: string,
  targets: Targets,
  sides: readonly [Side, Side],
  settings: Settings,
  compare = ensureSameAnswer,
): Row[] {
  const { first, second, ratio } = race(sides, settings, compare);
  const { peakMegabytes, ...ratios } = targets;
  const time: Row = { title, own: describeCost(first), peer: describeCost(second), value: ratio, unit: "×", ...ratios };
  if (peakMegabytes === undefined) return [time];
  return [time, { title: "Its peak memory", value: megabytes(first.peakBytes), unit: " MB", mustReach: peakMegabytes }];
}
