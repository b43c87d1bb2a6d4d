import { SolvkitError } from "@solvkit/core";
import { writeFileAtomic } from "@solvkit/io";
import { writeSolv } from "@solvkit/readers/solv";
import { type LoadOptions, loadPool, type Part } from "@solvkit/repos";

const DEFAULT_PARTS: readonly Part[] = ["groups", "patches", "fileLists", "deltas", "diskUsage"];

/** What to convert. `parts` defaults to all but the change logs. */
export interface ConvertOptions extends Omit<LoadOptions, "repos" | "root" | "installed" | "packageFiles"> {
  /** One repository, in any form that `repos` takes. */
  readonly source: string;
  /** The `.solv` file to write. */
  readonly output: string;
}

/** What was written. */
export interface ConvertResult {
  readonly ok: true;
  readonly file: string;
  readonly solvables: number;
  /** In bytes. */
  readonly size: number;
}

/** Writes one repository as a `.solv` file. */
export async function convertSource(options: ConvertOptions): Promise<ConvertResult> {
  const { source, output, parts = DEFAULT_PARTS, signal } = options;
  const { pool } = await loadPool({ ...options, repos: [source], root: undefined, installed: undefined, parts });
  const { repos } = pool;
  if (repos.length !== 1) {
    const found = repos.length === 0 ? "no repository" : `${repos.length} repositories (${repos.join(", ")})`;
    throw new SolvkitError("INVALID_ARGUMENT", `The source stands for ${found}, but a .solv file holds one`);
  }
  const bytes = writeSolv(repos[0]);
  await writeFileAtomic(output, bytes, { signal });
  return { ok: true, file: output, solvables: repos[0].size, size: bytes.length };
}
