import type { Checksum, Distribution } from "@solvkit/core";

/** How a repository is laid out. `file` is metadata that is read alone, and `packages` are package files. */
export type SourceKind = "deb" | "rpm-md" | "susetags" | "pacman" | "apk" | "file" | "packages";

/**
 * What vouches for a repository's packages: being on this machine (`local`), a signed index (`index`), the signature
 * that each must have (`packages`), or nothing (`none`).
 */
export type Trust = "local" | "index" | "packages" | "none";

/** Where a repository came from. It is plain JSON, and holds no credentials. */
export interface Source {
  /** The name of its `Repo`, unique in the pool. */
  readonly name: string;
  readonly kind: SourceKind;
  /** As configured: the first base URL, or the mirror list. A `file:` URL for what is on this machine. */
  readonly url: string;
  readonly trust: Trust;
  readonly suite?: string | undefined;
  readonly components?: readonly string[] | undefined;
  /** apk's `@tag`, without the `@`. */
  readonly tag?: string | undefined;
}

/** A source with the state that it was in, for a lock file. Checksums are `type:hex`. */
export interface SourceDescription extends Source {
  /** Of the Release file, `repomd.xml`, `content`, database or lone file. */
  readonly indexChecksum?: string | undefined;
  /** The fingerprints of the OpenPGP keys that signed a fetched index or, with the trust `packages`, may sign those. */
  readonly signedBy?: readonly string[] | undefined;
  /** Its configuration demands a signature of each package, although the trust is not `packages`. */
  readonly signsPackages?: boolean | undefined;
  /** The module metadata that was applied. */
  readonly modules?: { readonly urls: readonly string[]; readonly checksum: string } | undefined;
}

/** All that it takes to download and verify a package. It is plain JSON, and holds no credentials. */
export interface PackageFile {
  /** The name of its source. */
  readonly repo: string;
  readonly dist: Distribution;
  /** The file on each mirror, best first. */
  readonly urls: readonly string[];
  readonly size?: number | undefined;
  /** Of the whole file, as `type:hex`. An apk index has none. */
  readonly checksum?: string | undefined;
  /** apk's checksum of the control part, which in turn holds that of the rest. */
  readonly controlChecksum?: string | undefined;
  readonly trust: Trust;
  /** It must have a signature of its own, although the trust is not `packages`. */
  readonly mustBeSigned?: boolean | undefined;
  /** With the trust `packages`, only the keys with these fingerprints count. */
  readonly signedBy?: readonly string[] | undefined;
}

/** `type:hex`. */
export function checksumText(checksum: Checksum | undefined): string | undefined {
  return checksum && `${checksum.type}:${checksum.hex}`;
}
