import { runPeer } from "../harness/peer.js";

/** Runs a program, and returns the seconds of user and system time that it and its children took. */
export function processorTime(program: string, args: readonly string[]): number {
  // With this variable, Node.js parses certificates at every start, which no local repository needs.
  const { stdout } = runPeer("sh", ["-ec", 'unset NODE_EXTRA_CA_CERTS; "$@" >&2; times', "sh", program, ...args]);
  const [, children] = stdout.trim().split("\n");
  return [...children.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, min, s]) => sum + Number(min) * 60 + Number(s), 0);
}
