import { fileURLToPath } from "node:url";
import { type PeerOptions, type PeerResult, runPeer } from "../harness/peer.js";
import type { Repositories } from "./repositories.js";

const COMMAND = fileURLToPath(new URL("../../../../packages/cli/bin/solvkit.js", import.meta.url));

/** Runs the built command line. */
export function runSolvkit(args: readonly string[], options?: PeerOptions): PeerResult {
  return runPeer(process.execPath, [COMMAND, ...args], options);
}

/** The options that load these files afresh and ask for JSON. */
export function sourceOptions({ files, arch }: Repositories): string[] {
  return [...files.flatMap((file) => ["--repo", file]), "--arch", arch, "--no-cache", "--json"];
}
