/** How a plan changes apk's world, the list of what is asked for. */
export interface WorldChange {
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** An advisory whose fixes a plan installs. */
export interface MendedAdvisory {
  readonly id: string;
  /** Such as `security` or `bugfix`. */
  readonly category: string | undefined;
  readonly severity: string | undefined;
  readonly cves: readonly string[];
}

/** How apt ranks one version of a package. */
export interface VersionStanding {
  readonly priority: number;
  /** Where the priority comes from, in words. */
  readonly reason: string;
  /** Whether this is the version that apt would install. */
  readonly candidate: boolean;
}
