import type { Distribution, Policy } from "@solvkit/core";
import type { BatchProgress, DownloaderOptions } from "@solvkit/fetcher";

/**
 * Metadata that is read only on request. `groups` is comps and susetags' patterns, `patches`
 * is updateinfo, and `sources` are the indexes of source packages.
 */
export type Part = "groups" | "patches" | "fileLists" | "changelogs" | "deltas" | "diskUsage" | "sources";

/** A source with settings of its own. */
export interface RepoInput {
  /** Any text that `repos` takes, without `NAME=`. */
  readonly source: string;
  readonly name?: string | undefined;
  /** Higher wins, even over a newer version. Default: what the source says, or 0. */
  readonly priority?: number | undefined;
}

/** Where packages come from. */
export interface SourceOptions {
  /** Each `[NAME=]SOURCE`: a file, a folder, a URL, an apt line or a configuration file. Default: those of `root`. */
  readonly repos?: readonly (string | RepoInput)[] | undefined;
  /** A system's folder. With neither this nor `repos`, it is `/`. */
  readonly root?: string | undefined;
  /** Default: the root's or this machine's. Debian's foreign architectures follow colons: `amd64:i386`. */
  readonly arch?: string | undefined;
  /** Default: the kind of the first repository. */
  readonly dist?: Distribution | undefined;
  /** The variables of `.repo` files, such as `releasever`. They override the root's. */
  readonly variables?: Readonly<Record<string, string>> | undefined;
  /** Globs of the names of repositories to use, although their configuration or `disableRepos` turns them off. */
  readonly enableRepos?: readonly string[] | undefined;
  /** Globs of the names of repositories to leave out. */
  readonly disableRepos?: readonly string[] | undefined;
}

/** What remote data is held to. */
export interface TrustOptions {
  /** Files or folders of OpenPGP keys, or of apk's RSA keys. They count wherever `Signed-By` names no others. */
  readonly keyrings?: readonly string[] | undefined;
  /** Accept, with a warning, data that no valid key vouches for. A signature that is wrong is still refused. */
  readonly allowUnsigned?: boolean | undefined;
  /** Accept MD5, SHA-1, DSA and short RSA keys. */
  readonly allowWeak?: boolean | undefined;
  /** Accept a repository that now names itself otherwise, such as by another `Origin`, or has other keys than a lock. */
  readonly allowSourceChange?: boolean | undefined;
  /** The moment at which keys, signatures and `Valid-Until` must hold. Default: now. */
  readonly verificationDate?: Date | undefined;
}

/** How servers are reached, and who hears of it. */
export interface TransferOptions {
  /** Use only what is on this machine. */
  readonly offline?: boolean | undefined;
  /** Time-outs, retries, proxies and credentials. */
  readonly network?: DownloaderOptions | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Called as bytes arrive. */
  readonly onProgress?: ((progress: BatchProgress) => void) | undefined;
  /** Called with one line for each thing that is odd but does not stop the work. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** The options of `refresh()`. */
export interface RefreshOptions extends SourceOptions, TrustOptions, TransferOptions {
  /** Default `native`. */
  readonly policy?: Policy | undefined;
  /** What to read besides the packages, where a repository has it. */
  readonly parts?: readonly Part[] | undefined;
  /** The translations to read, best first. */
  readonly languages?: readonly string[] | undefined;
  /** Default: `solvkit` in the XDG cache folder. */
  readonly cacheDir?: string | undefined;
}

/** The options of `loadPool()`. */
export interface LoadOptions extends RefreshOptions {
  /** A package database or any repository, to count as installed. Default: what `root` has. */
  readonly installed?: string | undefined;
  /** Package files to add as the repository `@commandline`. */
  readonly packageFiles?: readonly string[] | undefined;
  /** The module streams to turn on, as `name:stream`, and the modules to turn off. */
  readonly modules?:
    | { readonly enable?: readonly string[] | undefined; readonly disable?: readonly string[] | undefined }
    | undefined;
  /** The tags of the apk repositories to enable. Other tagged ones are loaded, but disabled. */
  readonly tags?: readonly string[] | undefined;
  /** False neither reads nor writes the cache. Default true. */
  readonly cache?: boolean | undefined;
  /**
   * False says that only plans are wanted: no descriptions, downloads or locks. Without the cache, what those need is
   * then left unread, which is faster. Default true.
   */
  readonly details?: boolean | undefined;
  /** For how many seconds a remote index is used without asking its server. Default: `metadata_expire`, or 0. */
  readonly maxAge?: number | undefined;
}

/** Where a root keeps zypper's lists and downloads. */
export interface ZyppFolders {
  readonly repos: string;
  readonly services: string;
  readonly variables: string;
  readonly metadata: string;
}

/** dnf's `excludepkgs` and `includepkgs`. */
export interface Exclusions {
  readonly exclude?: readonly string[] | undefined;
  readonly include?: readonly string[] | undefined;
}

/** A key of `.repo` files with a new value, for the repositories whose names match; without any, as their default. */
export interface RepoSetting {
  readonly repos?: string | undefined;
  readonly key: string;
  readonly value: string;
}

/** What a package manager's settings ask of a load. It is plain JSON, and part of the cache's key. */
export interface Tuning {
  /** For the whole pool, in place of those that `dnf.conf` gives its repositories. */
  readonly exclusions?: Exclusions | undefined;
  /** Globs of the repositories whose own exclusions do not count. */
  readonly unfilteredRepos?: readonly string[] | undefined;
  /** A later one wins. */
  readonly repoSettings?: readonly RepoSetting[] | undefined;
  /** dnf's `reposdir`, `varsdir` and `module_platform_id`. */
  readonly repoFolders?: readonly string[] | undefined;
  readonly variableFolders?: readonly string[] | undefined;
  readonly platform?: string | undefined;
  /** Architectures to accept besides the main one. */
  readonly foreignArchs?: readonly string[] | undefined;
  /** What to read besides the caller's parts. */
  readonly parts?: readonly Part[] | undefined;
  /** Of a root that has both, zypper's repositories count and not dnf's; with `false`, the reverse. */
  readonly zypp?: ZyppFolders | false | undefined;
  /** All the architectures that the configuration accepts, the main one first. `auto` is the machine's. */
  readonly archs?: readonly string[] | undefined;
  /** The main architecture, unless the caller names one. */
  readonly mainArch?: string | undefined;
}

/** The options of a load that a manager is in charge of. */
export interface TunedOptions extends LoadOptions {
  readonly tuning?: Tuning | undefined;
}
