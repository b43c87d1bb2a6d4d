import { expectationAt } from "../completion/line.js";
import { type Candidate, SCRIPTS, type Shell, SPELLINGS } from "../completion/scripts.js";
import { Status, usageError } from "../failure.js";
import { parseCommandLine } from "../options/parse.js";
import type { Invocation } from "./invocation.js";

/** Loads as a plan would, so that the same cache answers, and never from the network. */
async function packageNames({ output }: Invocation, sources: readonly string[]): Promise<Candidate[]> {
  const { options } = parseCommandLine(["install", ...sources, "--offline"]);
  const { catalog } = await (await import("./open.js")).open({ command: "install", operands: [], options, output }, []);
  return [...new Set(catalog.pool.solvables().map(({ name }) => name))].map((word) => ({ word }));
}

/** `completion`. */
export async function completion(invocation: Invocation): Promise<number> {
  const { operands, options, output } = invocation;
  if (!Object.hasOwn(SCRIPTS, operands[0]))
    throw usageError(`The shell must be bash, zsh or fish, not "${operands[0]}"`);
  const shell = operands[0] as Shell;
  if (options.line === undefined) {
    output.result({ ok: true, script: SCRIPTS[shell] }, () => SCRIPTS[shell].split("\n"));
    return Status.done;
  }
  const { typed, lead, wanted, sources } = expectationAt(options.line);
  if (wanted === "files") return Status.no;
  const candidates = (wanted === "packages" ? await packageNames(invocation, sources) : wanted)
    .map((candidate) => ({ ...candidate, word: lead + candidate.word }))
    .filter(({ word }) => word.startsWith(typed));
  output.result({ ok: true, candidates }, () => candidates.map((candidate) => SPELLINGS[shell](candidate, typed)));
  return Status.done;
}
