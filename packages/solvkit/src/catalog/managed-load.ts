import { invalidArgument } from "@solvkit/core/internal";
import { printable } from "@solvkit/errors/internal";
import type { ManagerName } from "@solvkit/managers";
import {
  guessFromRoot,
  loadManager,
  MANAGERS,
  type Manager,
  Overrides,
  ownerOf,
  type RootFiles,
} from "@solvkit/managers/internal";
import type { LoadedPool } from "@solvkit/repos";
import { loadPool } from "@solvkit/repos";
import type { TunedOptions, Tuning } from "@solvkit/repos/internal";
import type { CatalogOptions } from "./options.js";

/** A manager with the settings that it has read. */
export interface Configured {
  readonly name: ManagerName;
  readonly manager: Manager;
  readonly settings: unknown;
  readonly tuning: Tuning;
  readonly warnings: readonly string[];
}

async function configure(name: ManagerName, root: RootFiles, { setopt = {} }: CatalogOptions): Promise<Configured> {
  const warnings: string[] = [];
  const overrides = new Overrides(setopt, (message) => warnings.push(printable(message)));
  const manager = await loadManager(name);
  const settings = await manager.readSettings(root, overrides);
  overrides.reportUnknown(name);
  return { name, manager, settings, tuning: manager.tuning?.(settings) ?? {}, warnings };
}

/** The manager that the options name, and the distribution and policy that follow from it. */
function chosenBy({ manager, dist, policy }: CatalogOptions): Pick<CatalogOptions, "manager" | "dist" | "policy"> {
  if (manager === undefined) return { manager: policy === "libsolv" ? policy : undefined, dist, policy };
  const served = MANAGERS[manager].dist;
  if (served === undefined) return { manager, dist, policy: policy ?? "libsolv" };
  if (policy === "libsolv") throw invalidArgument(`The policy libsolv leaves no room for the manager ${manager}`);
  if (dist !== undefined && dist !== served)
    throw invalidArgument(`${manager} manages ${served} packages, not ${dist} ones`);
  return { manager, dist: served, policy };
}

/**
 * Loads a pool as its manager's settings ask. Which manager that is may show only from the pool, and then the pool is
 * loaded again if those settings ask for something else.
 */
export async function loadManaged(options: CatalogOptions, root: RootFiles): Promise<[LoadedPool, Configured]> {
  const { manager, dist, policy } = chosenBy(options);
  const heard = new Set<string>();
  const onWarning = (message: string): void => {
    if (!heard.has(message)) options.onWarning?.(message);
    heard.add(message);
  };
  const load = (tuning: Tuning): Promise<LoadedPool> => {
    const tuned: TunedOptions = { ...options, dist, policy, tuning, onWarning };
    return loadPool(tuned);
  };
  const guess = manager ?? guessFromRoot(root, dist);
  const guessed = guess && (await configure(guess, root, options));
  const first = await load(guessed?.tuning ?? {});
  const name = manager ?? ownerOf(first, root);
  const configured = guessed?.name === name ? guessed : await configure(name, root, options);
  const fits =
    JSON.stringify(configured.tuning) === JSON.stringify(guessed?.tuning ?? {}) ||
    (!guessed && configured.manager.acceptsUntuned?.(first, configured.settings));
  const loaded = fits ? first : await load(configured.tuning);
  configured.warnings.forEach(onWarning);
  return [loaded, configured];
}
