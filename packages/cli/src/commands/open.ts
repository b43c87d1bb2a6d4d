import { type Catalog, openCatalog, type ResolveOptions } from "solvkit";
import type { Invocation } from "./invocation.js";
import { settingsOf } from "./settings.js";

/** The loaded sources, and the request that the options make. */
export interface Opened {
  readonly catalog: Catalog;
  readonly request: ResolveOptions;
}

/** Loads what the options name, with the metadata that `specs` and `parts` need. */
export async function open(
  invocation: Invocation,
  specs: readonly string[],
  parts?: ResolveOptions["parts"],
): Promise<Opened> {
  const { install = [], remove = [], hold = [], prefer = [], multiversion = [] } = invocation.options;
  const request = { ...(await settingsOf(invocation)), install, remove };
  const all = [...specs, ...install, ...remove, ...hold, ...prefer, ...multiversion];
  return { catalog: await openCatalog({ ...request, specs: all, parts }), request };
}
