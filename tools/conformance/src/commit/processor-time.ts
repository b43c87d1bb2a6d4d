import { runPeer } from "../harness/peer.js";

/** Runs a program, and returns the seconds of user and system time that it and its children took. */
export function processorTime(program: string, args: readonly string[]): number {
  const { stdout } = runPeer("sh", ["-ec", '"$@" >&2; times', "sh", program, ...args]);
  const [, children] = stdout.trim().split("\n");
  return [...children.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, min, s]) => sum + Number(min) * 60 + Number(s), 0);
}
