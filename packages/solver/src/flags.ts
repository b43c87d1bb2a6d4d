/** Switches for the solver's policy. */
export interface SolverFlags {
  /** An installed package may be replaced by an older version. */
  allowDowngrade: boolean;
  /** An installed package may be replaced by one of another architecture family. */
  allowArchChange: boolean;
  /** An installed package may be replaced by one of another vendor. */
  allowVendorChange: boolean;
  /** An installed package may be replaced by one that obsoletes it. On by default. */
  allowNameChange: boolean;
  /** Installed packages may be erased to meet the jobs. */
  allowUninstall: boolean;
  /** As `allowDowngrade`, in a distribution upgrade. On by default, like the next three. */
  dupAllowDowngrade: boolean;
  dupAllowArchChange: boolean;
  dupAllowVendorChange: boolean;
  dupAllowNameChange: boolean;
  /** Every obsoleting package is an update, even if others also provide the old name. */
  noUpdateProvide: boolean;
  /** An obsoleting package is an update only if it provides the old name. */
  needUpdateProvide: boolean;
  /** Follow SUSE's `package:/path` provides, which mark a package split. */
  splitProvides: boolean;
  /** Do not install recommended and supplementing packages. */
  ignoreRecommended: boolean;
  /** Also follow the weak dependencies of packages that stay as they are. */
  addAlreadyRecommended: boolean;
  /** Follow only weak dependencies that involve a namespace. */
  onlyNamespaceRecommended: boolean;
  /** A recommends counts as a requirement for as long as it can be met. */
  strongRecommends: boolean;
  /** Allow a package of a worse architecture where a better one exists. */
  noInfarchCheck: boolean;
  /** The obsoletes of multiversion packages count. On by default, unless the pool has `noObsoletesMultiversion`. */
  keepExplicitObsoletes: boolean;
  /** `forceBest` accepts the best package that the other flags allow. */
  bestObeyPolicy: boolean;
  /** An update is targeted only if the job says so. */
  noAutoTarget: boolean;
  /** A distribution upgrade may not erase packages that have no replacement. */
  keepOrphans: boolean;
  /** A distribution upgrade may break the requirements of packages that have no replacement. */
  breakOrphans: boolean;
  /** Settle the installed packages before the jobs. */
  focusInstalled: boolean;
  /** Settle the jobs and their dependencies before the installed packages. */
  focusBest: boolean;
  /** As `focusBest`, but only for dependencies that no installed package meets. */
  focusNew: boolean;
  /** An install job also updates a package that is there already. */
  installAlsoUpdates: boolean;
  /** Install all the parts of a split package, as yum does. */
  yumObsoletes: boolean;
  /** Prefer packages that fit the installed kernel and locales, as urpmi does. */
  urpmReorder: boolean;
  /** A package is never taken from a repository if one of higher priority has its name. */
  strictRepoPriority: boolean;
}

/** Every solver flag with its default, which is libsolv's. */
export const DEFAULT_SOLVER_FLAGS: Readonly<SolverFlags> = Object.freeze({
  allowDowngrade: false,
  allowArchChange: false,
  allowVendorChange: false,
  allowNameChange: true,
  allowUninstall: false,
  dupAllowDowngrade: true,
  dupAllowArchChange: true,
  dupAllowVendorChange: true,
  dupAllowNameChange: true,
  noUpdateProvide: false,
  needUpdateProvide: false,
  splitProvides: false,
  ignoreRecommended: false,
  addAlreadyRecommended: false,
  onlyNamespaceRecommended: false,
  strongRecommends: false,
  noInfarchCheck: false,
  keepExplicitObsoletes: true,
  bestObeyPolicy: false,
  noAutoTarget: false,
  keepOrphans: false,
  breakOrphans: false,
  focusInstalled: false,
  focusBest: false,
  focusNew: false,
  installAlsoUpdates: false,
  yumObsoletes: false,
  urpmReorder: false,
  strictRepoPriority: false,
});
