import type { Pool, Solvable } from "@solvkit/core";

/** What rpm distributions install beside their older versions, unless told otherwise. */
export const KERNELS: readonly string[] = [
  "kernel",
  "kernel-PAE",
  "installonlypkg(kernel)",
  "installonlypkg(kernel-module)",
  "installonlypkg(vm)",
  "multiversion(kernel)",
];

/** The providers of these names. */
export function providersOf(pool: Pool, names: readonly string[]): Solvable[] {
  return names.flatMap((name) => pool.findDep(name) ?? []).flatMap((dep) => pool.whatProvides(dep));
}
