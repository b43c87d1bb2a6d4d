import type { Repo } from "@solvkit/core";

/** For each module that is needed, the streams that will do: none for any, and `-stream` for any other. */
export type ModuleRequirements = Readonly<Record<string, readonly string[]>>;

/** One build of a module's stream. */
export interface ModuleBuild {
  readonly name: string;
  readonly stream: string;
  /** Digits; too many for a number. */
  readonly version: string;
  readonly context: string;
  /** Alternatives, of which one must hold if there are any. */
  readonly requires: readonly ModuleRequirements[];
  /** Its packages, as `name-epoch:version-release.arch`. */
  readonly artifacts: readonly string[];
  /** The names of packages that have left the module. */
  readonly demodularized: readonly string[];
  /** The names of the packages in each profile. Left out if there are none. */
  readonly profiles?: Readonly<Record<string, readonly string[]>>;
}

/** The stream that a module has unless another is enabled. */
export interface ModuleDefault {
  readonly name: string;
  readonly stream: string | undefined;
  /** Among several for one module, the highest counts. */
  readonly modified: number;
  /** The default profiles of each stream. Left out if there are none. */
  readonly profiles?: Readonly<Record<string, readonly string[]>>;
}

/** What a repository's `modules.yaml` says. */
export interface ModuleData {
  readonly builds: readonly ModuleBuild[];
  readonly defaults: readonly ModuleDefault[];
}

/** The attribute that holds the data as JSON, so that it travels with the repository into a cache. */
export const MODULES_KEY = "repository:modules";

/** The modules that were read into a repository. */
export function modulesOf(repo: Repo): ModuleData {
  const json = repo.meta.lookupStr(MODULES_KEY);
  return json === undefined ? { builds: [], defaults: [] } : JSON.parse(json);
}
