import { dirname, join, resolve } from "node:path";
import { fileOf, INLINE, parseDirectives } from "../reading/directives.js";
import { readTestcase, type TestcaseBlock, type TestcaseOptions } from "../reading/read-testcase.js";
import type { Solved } from "../results/result-lines.js";
import { type BlockResult, runBlock } from "../run-testcase.js";
import { linesOf } from "../testtags/read.js";
import { composeTestcase, type WriteTestcaseOptions } from "../write-testcase.js";
import { readPlainOrGzip, writeFiles } from "./disk.js";

/** How a test case is read from a file. */
export interface TestcaseFileOptions extends Pick<TestcaseOptions, "onWarning" | "debug"> {
  /** Reads and unpacks a file. The default knows gzip; `readUnpacked` of `@solvkit/io` knows the other formats too. */
  readonly unpack?: (path: string) => Promise<Uint8Array>;
}

/** Opens a test case with the files that it names, which may be compressed, and gives its blocks. */
export async function openTestcase(path: string, options: TestcaseFileOptions = {}): Promise<Generator<TestcaseBlock>> {
  const { unpack = readPlainOrGzip } = options;
  const input = await unpack(path);
  const files = new Map<string, Uint8Array>();
  for (const name of new Set(parseDirectives(linesOf(input, { file: path })).map(fileOf))) {
    if (name !== undefined && name !== INLINE) files.set(name, await unpack(resolve(dirname(path), name)));
  }
  return readTestcase(input, { ...options, file: path, readFile: (name) => files.get(name) });
}

/** As `runTestcase()`, for a file. */
export async function runTestcaseFile(path: string, options: TestcaseFileOptions = {}): Promise<BlockResult[]> {
  return Array.from(await openTestcase(path, options), runBlock);
}

/**
 * Saves a solve in a folder as `testcase.t`, a `NAME.repo.gz` for each repository and `solver.result`.
 * Returns the path of the test case.
 */
export async function saveTestcase(
  folder: string,
  solved: Solved,
  options: WriteTestcaseOptions = {},
): Promise<string> {
  const files = new Map<string, string>();
  const text = composeTestcase(solved, options, (name, lines) => {
    files.set(name, lines.map((line) => `${line}\n`).join(""));
    return name;
  });
  await writeFiles(folder, files.set("testcase.t", text));
  return join(folder, "testcase.t");
}
