// What runs in the browser.
import { Pool } from "@solvkit/core";
import { streamDebPackages } from "@solvkit/readers/deb";
import { streamRpmMd } from "@solvkit/readers/rpm-md";
import { Solver } from "@solvkit/solver";
import type { Transaction } from "@solvkit/transaction";

/** Packages to install from unpacked metadata. */
export interface PageJob {
  readonly dist: "deb" | "rpm";
  readonly arch: string;
  readonly urls: readonly string[];
  readonly install: readonly string[];
}

/** Downloads the metadata, solves under the libsolv policy, and gives the packages in the order of installation. */
export async function plan({ dist, arch, urls, install }: PageJob): Promise<string[]> {
  const pool = new Pool({ dist, arch, policy: "libsolv" });
  const read = dist === "deb" ? streamDebPackages : streamRpmMd;
  for (const url of urls) {
    const { ok, body } = await fetch(url);
    if (!ok || body === null) throw new Error(`Cannot download ${url}`);
    await read(pool.addRepo(url), body);
  }
  const solver = new Solver(pool);
  const [problem] = solver.solve(install.map((name) => pool.job("install", { name })));
  if (problem !== undefined) throw new Error(problem.explain());
  const transaction: Transaction = solver.transaction();
  return transaction.operations().map(({ solvable }) => String(solvable));
}
