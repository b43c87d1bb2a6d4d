import { compareDpkg, compareLibsolvDeb } from "../version/deb.js";
import type { CanonicalName, Dialect } from "./dialect.js";

/** `name_version[_arch]`. */
function readCanonical(text: string, isArch: (text: string) => boolean): CanonicalName[] {
  const [, name, version, arch] = /^([^_]+)_([^_]+)(?:_([^_]+))?$/.exec(text) ?? [];
  return name !== undefined && (arch === undefined || isArch(arch)) ? [{ name, version, arch }] : [];
}

/** Debian and its kin, as dpkg reads them. */
export const DEB: Dialect = {
  noarch: "all",
  archNames: { x64: "amd64", arm64: "arm64", ia32: "i386", arm: "armhf", ppc64: "ppc64el", loong64: "loong64" },
  hasForeignArchs: true,
  hasMultiArch: true,
  versions: { segments: compareDpkg, missingRelease: "empty" },
  versionCoversReleases: false,
  bareProvideMeetsVersions: false,
  hasLinkedPackages: false,
  groups: "none",
  followsLibsolv: false,
  spellComparison: (symbol, version) => ` ${symbol === "<" || symbol === ">" ? symbol + symbol : symbol} ${version}`,
  booleans: "symbols",
  archSeparators: { full: ".", bare: ":" },
  hasQualifiedAlternatives: true,
  normalizeTyped: (text) => text.replace(/\(([<=>][^()]*)\)$/, "$1"),
  compoundDep: /\(.+\)|.\|./,
  readCanonical,
  canonicalOmitsEpoch: true,
  purl: {
    type: "deb",
    isExact: false,
    namespaceOf: (_, address) => (address.includes("ubuntu") ? "ubuntu" : "debian"),
  },
};

export const LIBSOLV_DEB: Dialect = {
  ...DEB,
  hasMultiArch: false,
  versions: { segments: compareLibsolvDeb, missingRelease: "older" },
  followsLibsolv: true,
  canonicalOmitsEpoch: false,
};
