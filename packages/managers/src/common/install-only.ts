import type { Job, Pool } from "@solvkit/core";

/** What rpm distributions install beside their older versions, unless told otherwise. */
export const KERNELS: readonly string[] = [
  "kernel",
  "kernel-PAE",
  "installonlypkg(kernel)",
  "installonlypkg(kernel-module)",
  "installonlypkg(vm)",
  "multiversion(kernel)",
];

/** Lets the providers of these names be installed in several versions. */
export function multiversionJobs(pool: Pool, names: readonly string[]): Job[] {
  return names.flatMap((name) => pool.findDep(name) ?? []).map((provides) => pool.job("multiversion", { provides }));
}
