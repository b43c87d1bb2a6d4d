import type { SolverFlags } from "@solvkit/solver";

/** What to plan. Lists hold SPECs, such as `curl`, `bash >= 5`, `python3-*`, `/usr/bin/env` or `@core`. */
export interface ResolveRequest {
  readonly install?: readonly string[] | undefined;
  readonly remove?: readonly string[] | undefined;
  readonly update?: readonly string[] | "all" | undefined;
  /** For rpm, follow the repositories even downwards. For the others, what apt, pacman or apk means by it. */
  readonly distUpgrade?: readonly string[] | "all" | undefined;
  /** Repair the unmet dependencies of installed packages. */
  readonly verify?: readonly string[] | "all" | undefined;
  /** Install the same version again. */
  readonly reinstall?: readonly string[] | undefined;
  /** Go to the next older version, or to the one that is named. */
  readonly downgrade?: readonly string[] | undefined;
  /** Install what these source packages need to be built. A `.dsc`, `debian/control` or `.src.rpm` file counts too. */
  readonly buildDep?: readonly string[] | undefined;
  /** With `buildDep` under apt: the architecture to build for, if that is not the machine's. */
  readonly hostArch?: string | undefined;
  /** With `buildDep` under apt: the build profiles that are on, such as `nocheck`. */
  readonly buildProfiles?: readonly string[] | undefined;
  /** Also erase every package that only came as a dependency and that nothing needs any more. */
  readonly autoremove?: boolean | undefined;
  /** Update only what security advisories call for. This and the next three add up. */
  readonly security?: boolean | undefined;
  /** Update only what the advisories with these ids call for. */
  readonly advisories?: readonly string[] | undefined;
  /** Update only what the advisories for these CVEs call for. */
  readonly cves?: readonly string[] | undefined;
  /** Update only what the advisories of these severities call for. */
  readonly severities?: readonly string[] | undefined;
  /** apt's `-t`: the suite or codename whose versions are preferred. Default: the catalog's. */
  readonly targetRelease?: string | undefined;
  /** Also install Debian's Essential packages, as a new root needs. */
  readonly essential?: boolean | undefined;
  /** Leave these as they are, installed or not. */
  readonly hold?: readonly string[] | undefined;
  /** Choose these where there is a choice. */
  readonly prefer?: readonly string[] | undefined;
  /** Install these beside their other versions. Under the native policy, rpm's kernels always are. */
  readonly multiversion?: readonly string[] | undefined;
  /** Whether to follow weak dependencies. Default: as the manager is set, which is usually true. */
  readonly recommends?: boolean | undefined;
  /** Erase installed packages that are in the way, or that need what is removed. */
  readonly allowErasing?: boolean | undefined;
  /** Also erase the packages that only the removed ones needed. */
  readonly cleanDeps?: boolean | undefined;
  /** Fail rather than take anything but the best version. */
  readonly best?: boolean | undefined;
  /** These override what the other options imply. */
  readonly flags?: Partial<SolverFlags> | undefined;
  /** Throw `SOLVE_TIMED_OUT` if the solver takes longer. */
  readonly timeLimitMs?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Save the solve as a libsolv test case: as one file if the path ends in `.t`, and otherwise in that folder. */
  readonly saveTestcase?: string | undefined;
}

/** Every SPEC in a request, for the `specs` option of a catalog. */
export function specsOf(request: ResolveRequest): string[] {
  const { install, remove, update, distUpgrade, verify, hold, prefer, multiversion } = request;
  const { reinstall, downgrade, buildDep } = request;
  const lists = [
    install,
    remove,
    update,
    distUpgrade,
    verify,
    reinstall,
    downgrade,
    buildDep,
    hold,
    prefer,
    multiversion,
  ];
  return lists.flatMap((list) => (list === "all" ? [] : (list ?? [])));
}
