import { codeOf } from "@solvkit/errors/internal";
import { fs, os } from "../builtins.js";

/** The process that holds a lock. */
export interface Holder {
  readonly pid: number;
  readonly host: string;
  /** Names the boot and the PID namespace in which `pid` has a meaning. */
  readonly scope: string;
  /** When the process started, to tell it from a later one with the same `pid`. Empty without /proc. */
  readonly started: string;
}

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

function processStatus(pid: number): { state: string; started: string } {
  const stat = orEmpty(() => fs().readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return { state: fields[0], started: fields[19] ?? "" };
}

/** This process as a holder. */
export function thisProcess(): Holder {
  const boot = orEmpty(() => fs().readFileSync("/proc/sys/kernel/random/boot_id", "latin1").trim());
  const namespace = orEmpty(() => fs().readlinkSync("/proc/self/ns/pid"));
  const { started } = processStatus(process.pid);
  return { pid: process.pid, host: os().hostname(), scope: `${boot} ${namespace}`, started };
}

/** Reads a holder's record. Undefined when it is not one. */
export function parseHolder(text: string): Holder | undefined {
  try {
    const holder = JSON.parse(text) as Holder;
    return Number.isInteger(holder.pid) && holder.pid > 0 ? holder : undefined;
  } catch {
    return undefined;
  }
}

/** Whether `holder` still runs. Undefined when `observer` cannot see it, as in another container. */
export function isAlive(holder: Holder, observer: Holder): boolean | undefined {
  if (holder.host !== observer.host || holder.scope !== observer.scope) return undefined;
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return false;
  }
  const { state, started } = processStatus(holder.pid);
  return started === "" ? undefined : state !== "Z" && started === holder.started;
}
