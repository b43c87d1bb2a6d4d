import type { Checksum, Distribution } from "@solvkit/core";
import type { Source } from "../source.js";

/** The readers that take one file as a stream of chunks. */
export type StreamReader = "deb" | "rpm-md" | "updateinfo" | "deltainfo" | "susetags" | "susetags-extension";

/** The readers that take one whole file. */
export type WholeReader = "repomd" | "comps" | "modules" | "susetags-content";

/** What a Release file says of one of its indexes, and the host that serves it. Pins are matched against this. */
export interface IndexOrigin {
  readonly host: string;
  readonly component?: string | undefined;
  readonly arch?: string | undefined;
  readonly suite?: string | undefined;
  readonly codename?: string | undefined;
  readonly version?: string | undefined;
  readonly origin?: string | undefined;
  readonly label?: string | undefined;
  readonly isNotAutomatic?: boolean | undefined;
}

/** The packages that one index gave: those numbered from `start` up to `end`. */
export interface IndexSpan {
  readonly origin: IndexOrigin;
  readonly start: number;
  readonly end: number;
}

/** One step in filling a repository. */
export interface Input {
  /** `detected` tells the format from the content. `products` takes a system's root, and `packages` a folder. */
  readonly reader: StreamReader | WholeReader | "detected" | "pacman" | "products" | "packages";
  readonly path: string;
  /** What messages call it. Default: the path. */
  readonly label?: string | undefined;
  readonly language?: string | undefined;
  /** For `packages`: the files below the folder. */
  readonly members?: readonly string[] | undefined;
  readonly origin?: IndexOrigin | undefined;
}

/** A file that an index lists. */
export interface ListedFile {
  /** Relative to the repository, or to `base`. */
  readonly path: string;
  readonly base?: string | undefined;
  readonly size?: number | undefined;
  readonly checksum?: Checksum | undefined;
  /** A name that never changes its content, which is tried first. */
  readonly byHash?: string | undefined;
  /** No index lists it, so it has no checksum and may be missing. */
  readonly isOptional?: boolean | undefined;
}

/** What an index says that a repository consists of. */
export interface Contents {
  readonly inputs: readonly Input[];
  /** The folder that the locations of packages start from, below each mirror. */
  readonly packageFolder?: string | undefined;
  /** Read when a path has no provider: a file on this machine, or the variants to fetch. */
  readonly fileLists?: string | readonly ListedFile[] | undefined;
  readonly modules?: { readonly file: string; readonly listed: ListedFile } | undefined;
  /** The indexes of source packages, which a manager reads for itself. */
  readonly sourceIndexes?: readonly Input[] | undefined;
  /** The priority that the index asks for. */
  readonly priority?: number | undefined;
}

/** How the packages of a repository rank, and which of them count. */
export interface Ranking {
  readonly priority?: number | undefined;
  readonly subpriority?: number | undefined;
  readonly exclude?: readonly string[] | undefined;
  readonly include?: readonly string[] | undefined;
  /** Modules hide none of its packages. */
  readonly hotfixes?: boolean | undefined;
  /** As `Tuning.archs`, from the file that lists the repository. */
  readonly archs?: readonly string[] | undefined;
  /** The words of the settings in that file which only the manager acts on. */
  readonly settings?: Readonly<Partial<Record<string, readonly string[]>>> | undefined;
}

/** How to fill one repository. Plans are plain JSON without credentials, and are stored in the cache. */
export interface RepoPlan extends Contents {
  readonly source: Source;
  readonly dist: Distribution | undefined;
  /** As in `SourceDescription`. */
  readonly signedBy?: readonly string[] | undefined;
  readonly signsPackages?: boolean | undefined;
  /** The base URLs of its files. */
  readonly mirrors: readonly string[];
  readonly ranking: Ranking;
  /** The index, as a file on this machine or by its checksum. */
  readonly index?: { readonly file: string } | { readonly checksum: string } | undefined;
}

/** How to build a pool. */
export interface PoolPlan {
  readonly dist: Distribution;
  /** The main architecture, then Debian's foreign ones. */
  readonly archs: readonly string[];
  readonly installed: readonly Input[] | undefined;
  readonly repos: readonly RepoPlan[];
  readonly modules: { readonly enable: string[]; readonly disable: string[]; readonly platform?: string | undefined };
  /** Whether a server had a say, so that the plan must be made anew each time. */
  readonly isRemote: boolean;
  readonly warnings: readonly string[];
}

/** A plan and what came of it. */
export interface PoolRecord {
  readonly plan: PoolPlan;
  readonly moduleStreams: readonly string[];
  readonly spans: readonly IndexSpan[];
  /** Those of the readers. */
  readonly warnings: readonly string[];
}
