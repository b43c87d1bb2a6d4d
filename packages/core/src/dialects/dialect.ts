import type { VersionRules } from "../version/characters.js";

/** The processors that have more than one name, as Node.js calls them. */
export type Processor = "x64" | "arm64" | "ia32" | "arm" | "ppc64" | "loong64";

/** One way to take a package's full name apart. */
export interface CanonicalName {
  readonly name: string;
  readonly version: string;
  readonly arch?: string | undefined;
}

/** How package URLs name the packages. */
export interface PurlRules {
  readonly type: string;
  /** Whether names keep their case, and the epoch is a qualifier and not part of the version. */
  readonly isExact: boolean;
  /** The distribution behind a package of this vendor, from a repository at this address in lower case. */
  namespaceOf(vendor: string, address: string): string;
}

/** What package metadata means in one family of distributions, under one policy. */
export interface Dialect {
  /** The architecture that fits every machine. */
  readonly noarch: "noarch" | "all" | "any";
  readonly archNames: Readonly<Record<Processor, string>>;
  /** Whether a system can list further architectures beside its own, as in `amd64:i386`. */
  readonly hasForeignArchs: boolean;
  /** Whether the Multi-Arch field decides which architectures mix. Otherwise they are ranked. */
  readonly hasMultiArch: boolean;

  readonly versions: VersionRules;
  /** Whether a dependency on a version without a release is about all the releases of that version. */
  readonly versionCoversReleases: boolean;
  /** Whether a provide without a version meets every dependency on its name. */
  readonly bareProvideMeetsVersions: boolean;
  /** Whether patterns, products and applications stand for real packages. */
  readonly hasLinkedPackages: boolean;
  /** Whether groups are packages of their own, such as `group:core`, or an attribute of their members. */
  readonly groups: "packages" | "attribute" | "none";
  /** Whether packages are chosen and ordered as libsolv does it. */
  readonly followsLibsolv: boolean;

  /** What follows a name in a dependency, given one of `<`, `<=`, `=`, `>=`, `>`, `<>`, `<=>` and `!`. */
  spellComparison(symbol: string, version: string): string;
  /** `words` is `(a or b)`, and `symbols` is `a | b`. */
  readonly booleans: "words" | "symbols";
  /** What stands before the architecture in a package's full name, and after its bare name. */
  readonly archSeparators: { readonly full: string; readonly bare: string };
  /** Whether people write `a | b` and `a:any`. Names then hold no parentheses. */
  readonly hasQualifiedAlternatives: boolean;
  /** Rewrites a dependency as people type it to `name OP version`. */
  normalizeTyped?(text: string): string;
  /** Recognises a dependency that has more to it than a name and a comparison. */
  readonly compoundDep?: RegExp;
  /** The readings of a package's full name, in the order to try. */
  readCanonical(text: string, isArch: (text: string) => boolean): CanonicalName[];
  /** Whether a full name may leave the epoch out, as a file name does. */
  readonly canonicalOmitsEpoch: boolean;
  readonly purl: PurlRules;
}
