import { readFileSync, writeFileSync } from "node:fs";
import { agreement } from "../harness/check.js";

/** Collects how attempts end, to compare with how they should. */
export class Outcomes {
  private total = 0;
  private readonly differences: string[] = [];

  /** `expected` is what `attempt` returns, or the code of what it throws. */
  async expect(what: string, expected: string, attempt: () => Promise<string>): Promise<void> {
    let detail = "";
    const actual = await attempt().catch((error: Error & { code?: string }) => {
      detail = ` (${error.message})`;
      return error.code;
    });
    this.total++;
    if (actual !== expected) this.differences.push(`${what}: ${actual}${detail}, not ${expected}`);
  }

  figure(): string {
    return agreement(this.total, this.differences, "loads and downloads end as they should");
  }
}

/** Runs `work` while one bit of a file is flipped: in the first `marker`, or else in the last byte. */
export async function whileTampered<T>(path: string, marker: string | undefined, work: () => Promise<T>): Promise<T> {
  const original = readFileSync(path);
  const changed = Buffer.from(original);
  changed[marker === undefined ? changed.length - 1 : changed.indexOf(marker)] ^= 1;
  writeFileSync(path, changed);
  try {
    return await work();
  } finally {
    writeFileSync(path, original);
  }
}
