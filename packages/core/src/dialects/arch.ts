import { comparePacman } from "../version/pacman.js";
import type { Dialect } from "./dialect.js";
import { RPM } from "./rpm.js";

export const LIBSOLV_ARCH: Dialect = {
  ...RPM,
  noarch: "any",
  archNames: { ...RPM.archNames, arm: "armv7h", loong64: "loong64" },
  hasLinkedPackages: false,
  groups: "attribute",
  booleans: "symbols",
  compoundDep: undefined,
  purl: { type: "alpm", isExact: false, namespaceOf: () => "arch" },
};

/** Arch Linux, as pacman reads it. */
export const ARCH: Dialect = {
  ...LIBSOLV_ARCH,
  versions: { segments: comparePacman, missingRelease: "equal" },
  bareProvideMeetsVersions: false,
  followsLibsolv: false,
};
