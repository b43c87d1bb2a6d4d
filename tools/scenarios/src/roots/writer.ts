import type { Fields, Package, Scenario } from "../scenario.js";

/** Content by its path within a root. A path that ends in `/` is a folder. */
export type RootFiles = Record<string, string | Uint8Array>;

/** Turns a scenario into the files that one manager keeps. */
export interface RootWriter {
  /** The marks that an installed package may have. */
  readonly marks: readonly string[];
  files(scenario: Scenario, root: string): RootFiles | Promise<RootFiles>;
}

export function marked({ installed }: Scenario, mark: string): Package[] {
  return installed.filter(({ marks }) => marks.includes(mark));
}

/** One line for each field, with `separator` between its key and its value. */
export function fieldLines(fields: Fields, separator: string): string {
  return Object.entries(fields)
    .map(([key, value]) => `${key}${separator}${value}\n`)
    .join("");
}
