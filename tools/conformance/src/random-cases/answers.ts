import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTestcase, resultLines } from "@solvkit/testcase";
import { CheckFailure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";

const BATCH = 500;
const TIME_LIMIT_MS = 2000;

/** What stands for the result lines when solvkit throws. */
export const THROWN = "solvkit threw";

/** solvkit's result lines for a case of one block; undefined if the case has a bad line. */
export function ownAnswer(text: string): string[] | undefined {
  let isValid = true;
  const onWarning = (): void => {
    isValid = false;
  };
  try {
    const [{ solver, jobs, kinds }] = readTestcase(text, { onWarning });
    if (!isValid) return undefined;
    return resultLines({ solver, problems: solver.solve(jobs, { timeLimitMs: TIME_LIMIT_MS }) }, kinds);
  } catch (error) {
    return [`${THROWN} ${error instanceof Error ? error.stack?.split("\n").slice(0, 2).join("") : error}`];
  }
}

/** Runs libsolv's testsolv on many cases of one block at a time. */
export class Testsolv {
  readonly #folder: string;
  readonly #options: readonly string[];

  constructor(folder: string, options: readonly string[] = ["-r"]) {
    this.#options = options;
    this.#folder = folder;
    // A first file of two blocks makes it head every later block with a number.
    writeFileSync(join(folder, "start.t"), "nextjob\n");
    runPeer("testsolv", ["-r", "start.t"], { cwd: folder });
  }

  /** The lines printed for each case; undefined for one that makes testsolv crash or hang. */
  answers(texts: readonly string[]): (string[] | undefined)[] {
    const answers: (string[] | undefined)[] = [];
    for (let start = 0; start < texts.length; start += BATCH) {
      const files = texts.slice(start, start + BATCH).map((text, at) => {
        writeFileSync(join(this.#folder, `${at}.t`), text);
        return `${at}.t`;
      });
      answers.push(...this.#run(files));
    }
    return answers;
  }

  #run(files: readonly string[]): (string[] | undefined)[] {
    try {
      const timeoutMs = TIME_LIMIT_MS + files.length * 10;
      const { stdout } = runPeer("testsolv", [...this.#options, "start.t", ...files], { cwd: this.#folder, timeoutMs });
      const blocks = stdout.split(/^test \d+:\n/m).slice(-files.length);
      return blocks.map((block) => block.split("\n").slice(0, -1));
    } catch (error) {
      if (!(error instanceof CheckFailure)) throw error;
      if (files.length === 1) return [undefined];
      const half = files.length >> 1;
      return [...this.#run(files.slice(0, half)), ...this.#run(files.slice(half))];
    }
  }
}
