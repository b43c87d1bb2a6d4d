import type { CommitStep } from "../steps.js";

/** A step as plugins see it. */
export interface PluginStep {
  /** Install, remove, or install beside other versions. It is missing for a step to ignore. */
  readonly type?: "+" | "-" | "M";
  /** Done or failed. It is missing for a step that has not started. */
  readonly stage?: "ok" | "err";
  /** Name, epoch unless it is 0, version, release and architecture. */
  readonly solvable: {
    readonly n: string;
    readonly e?: number;
    readonly v: string;
    readonly r: string;
    readonly a: string;
  };
}

const STAGES = { notStarted: undefined, done: "ok", failed: "err" } as const;

function pluginStepOf({ action, solvable, multiversion, stage }: CommitStep): PluginStep {
  const [, epoch, v = "", r = ""] = /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/s.exec(solvable.evr) ?? [];
  return {
    type: action === "erase" ? "-" : multiversion ? "M" : "+",
    stage: STAGES[stage],
    solvable: { n: solvable.name, e: Number(epoch) || undefined, v, r, a: solvable.arch },
  };
}

/** The body of `COMMITBEGIN` and `COMMITEND`. */
export function formatStepList(steps: readonly CommitStep[]): string {
  return JSON.stringify({ TransactionStepList: steps.map(pluginStepOf) });
}

/** The steps in such a body. */
export function parseStepList(body: string): PluginStep[] {
  const { TransactionStepList: steps }: { TransactionStepList?: unknown } = Object(JSON.parse(body));
  if (!Array.isArray(steps)) throw new Error("The message has no TransactionStepList");
  return steps;
}
