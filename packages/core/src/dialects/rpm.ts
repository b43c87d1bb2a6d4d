import { compareRpm } from "../version/rpm.js";
import type { CanonicalName, Dialect } from "./dialect.js";

const VENDORS: readonly (readonly [RegExp, string])[] = [
  [/red ?hat/i, "redhat"],
  [/opensuse/i, "opensuse"],
  [/amazon/i, "amazon"],
];

/** `name-version[-release][.arch]`. A name may hold hyphens, so the version may start at either of the last two. */
function readCanonical(text: string, isArch: (text: string) => boolean): CanonicalName[] {
  const lastHyphen = text.lastIndexOf("-");
  const dot = text.lastIndexOf(".");
  const arch = dot > lastHyphen && isArch(text.slice(dot + 1)) ? text.slice(dot + 1) : undefined;
  const end = arch ? dot : text.length;
  return [lastHyphen, text.lastIndexOf("-", lastHyphen - 1)]
    .filter((hyphen) => hyphen > 0 && hyphen + 1 < end)
    .map((hyphen) => ({ name: text.slice(0, hyphen), version: text.slice(hyphen + 1, end), arch }));
}

/** Fedora, SUSE and their kin. libsolv is their own solver, and treats the other dialects as variants of this one. */
export const RPM: Dialect = {
  noarch: "noarch",
  archNames: {
    x64: "x86_64",
    arm64: "aarch64",
    ia32: "i686",
    arm: "armv7hl",
    ppc64: "ppc64le",
    loong64: "loongarch64",
  },
  hasForeignArchs: false,
  hasMultiArch: false,
  versions: { segments: compareRpm, missingRelease: "older" },
  versionCoversReleases: true,
  bareProvideMeetsVersions: true,
  hasLinkedPackages: true,
  groups: "packages",
  followsLibsolv: true,
  spellComparison: (symbol, version) => ` ${symbol} ${version}`,
  booleans: "words",
  archSeparators: { full: ".", bare: "." },
  hasQualifiedAlternatives: false,
  compoundDep: /^\(.+\)$/,
  readCanonical,
  canonicalOmitsEpoch: true,
  purl: {
    type: "rpm",
    isExact: true,
    namespaceOf: (vendor) =>
      VENDORS.find(([pattern]) => pattern.test(vendor))?.[1] ?? /[a-z\d]+/.exec(vendor.toLowerCase())?.[0] ?? "unknown",
  },
};
