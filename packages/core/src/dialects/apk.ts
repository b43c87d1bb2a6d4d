import { compareApk } from "../version/apk.js";
import type { Dialect } from "./dialect.js";
import { RPM } from "./rpm.js";

export const LIBSOLV_APK: Dialect = {
  ...RPM,
  archNames: { ...RPM.archNames, ia32: "x86", arm: "armv7" },
  versions: { segments: compareApk, missingRelease: "none" },
  hasLinkedPackages: false,
  groups: "none",
  // `name~1.2` is stored as `name = ~1.2`.
  spellComparison: (symbol, version) => (version.startsWith("~") ? symbol.replace("=", "") : symbol) + version,
  normalizeTyped: (text) => text.replace(/^([^<=>~]+[<>]?)=?~/, "$1=~"),
  booleans: "symbols",
  compoundDep: /.~./,
  purl: { type: "apk", isExact: false, namespaceOf: (_, address) => (address.includes("wolfi") ? "wolfi" : "alpine") },
};

/** Alpine and its kin, as apk reads them. */
export const APK: Dialect = { ...LIBSOLV_APK, bareProvideMeetsVersions: false, followsLibsolv: false };
