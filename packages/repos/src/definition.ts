import type { Distribution } from "@solvkit/core";
import { defaultName } from "./default-name.js";
import type { Input, Ranking } from "./plan/plan.js";
import type { Source, SourceKind, Trust } from "./source.js";
import type { KeyFile } from "./trust/keys.js";
import { fileUrl, publicListUrl, publicUrl } from "./urls.js";

/** The kinds of repository that have an index. */
export type LayoutKind = Exclude<SourceKind, "packages">;

/** The keys that a repository's configuration names. */
export interface KeySettings {
  readonly files?: readonly string[];
  readonly urls?: readonly string[];
  readonly armored?: readonly string[];
  /** Only these keys count. */
  readonly fingerprints?: readonly string[];
  /** These keys never count. */
  readonly revoked?: readonly string[];
  /** The files and armored keys replace the caller's, as with apt's `Signed-By`. */
  readonly isExclusive?: boolean;
  /** Reads those that were imported into the system's own store. */
  readonly imported?: (() => Promise<KeyFile[]>) | undefined;
}

/** What a repository's configuration asks of signatures. */
export interface SignatureSettings {
  /**
   * Default: one is checked if it is there; without one, rpm and pacman packages must be signed. `if-present` is the
   * same without a warning. `optional` also lets one by an unknown key pass, and `unasked` any that is not good.
   */
  readonly index?: "required" | "if-present" | "optional" | "unasked" | undefined;
  /** What is asked of each package's own signature, whatever vouches for the index. */
  readonly packages?: "required" | "if-present" | undefined;
  /** The configuration itself opts out, as with `trusted=yes`. */
  readonly isWaived?: boolean | undefined;
  readonly allowWeak?: boolean | undefined;
  readonly ignoreValidUntil?: boolean | undefined;
  /** apt's `Check-Date: no`. */
  readonly ignoreDates?: boolean | undefined;
  /** apt's `Valid-Until-Min`, `Valid-Until-Max` and `Date-Max-Future`, in seconds. */
  readonly minValidity?: number | undefined;
  readonly maxValidity?: number | undefined;
  readonly maxFuture?: number | undefined;
  /** The opt-out does not cover an index that was signed before, as for apt. */
  readonly staysSigned?: boolean | undefined;
}

/** How its servers are reached. */
export interface AccessSettings {
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  readonly proxy?: string | false | undefined;
  readonly caFile?: string | undefined;
  readonly certFile?: string | undefined;
  readonly keyFile?: string | undefined;
}

/** The metadata that a system's own tool has downloaded. */
export interface SystemCopy {
  /** Where a file of the repository is, if it is there. */
  locate(path: string): string | undefined;
  readonly trust: Trust;
  /** Its copy of the mirror list. */
  readonly mirrorList?: string | undefined;
}

/** A repository as it is configured. It may hold credentials, so it is never stored. */
export interface Definition {
  readonly name: string;
  /** The kinds that it may be, in the order to try. */
  readonly kinds: readonly LayoutKind[];
  /** Base URLs. */
  readonly mirrors: readonly string[];
  /** The URL of a metalink or of a plain list. */
  readonly mirrorList?: string | undefined;
  /** Replaces the variables in the URLs of that list. */
  readonly expand?: ((text: string) => string) | undefined;
  /** The name of a pacman database or of a lone file. */
  readonly indexName?: string | undefined;
  readonly suite?: string | undefined;
  /** Default: all that the Release file lists. */
  readonly components?: readonly string[] | undefined;
  /** Those whose source packages are listed. With only these, `components` is empty. */
  readonly sourceComponents?: readonly string[] | undefined;
  /** Picks the architectures to read, given the pool's. */
  readonly chooseArchs?: ((wanted: readonly string[]) => string[]) | undefined;
  readonly tag?: string | undefined;
  readonly ranking?: Ranking | undefined;
  readonly keys?: KeySettings | undefined;
  readonly signatures?: SignatureSettings | undefined;
  readonly access?: AccessSettings | undefined;
  /** Seconds for which a fetched index is current. */
  readonly maxAge?: number | undefined;
  /** It is one of a list, so an architecture or component that it lacks is only a warning. */
  readonly isListed?: boolean | undefined;
  readonly skipIfUnavailable?: boolean | undefined;
  /** The system in which `file:` URLs are looked for first. */
  readonly root?: string | undefined;
  readonly systemCopy?: SystemCopy | undefined;
  /** The system's tool has fetched other repositories but not this one, and so goes without it. */
  readonly isLeftOut?: boolean | undefined;
}

/** Files on this machine that need no index. */
export interface LooseFiles {
  readonly name: string;
  readonly kind: "file" | "packages";
  readonly dist: Distribution | undefined;
  readonly input: Input;
  /** The folder that the locations of packages start from. */
  readonly base: string;
  readonly ranking?: Ranking | undefined;
}

/** Whatever becomes one repository. */
export type Entry = Definition | LooseFiles;

export function isDefinition(entry: Entry): entry is Definition {
  return "kinds" in entry;
}

/** How messages and lock files name a repository. */
export function urlOf({ mirrors, mirrorList }: Definition): string {
  return mirrorList === undefined ? publicUrl(mirrors[0]) : publicListUrl(mirrorList);
}

export function sourceOf(definition: Definition, kind: SourceKind, trust: Trust): Source {
  const { name, suite, components, tag } = definition;
  return { name, kind, url: urlOf(definition), trust, suite, components, tag };
}

/** Whether packages must be signed although the trust does not say so. */
export function signsPackages({ signatures }: Definition, trust: Trust): true | undefined {
  return (signatures?.packages === "required" && trust !== "packages" && trust !== "none") || undefined;
}

/** A repository in a folder of this machine. */
export function localRepository(kind: LayoutKind, folder: string, more: Partial<Definition> = {}): Definition {
  return { name: defaultName(folder), kinds: [kind], mirrors: [fileUrl(folder)], ...more };
}
