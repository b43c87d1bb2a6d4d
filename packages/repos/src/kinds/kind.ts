import type { Checksum, Pool, Repo, Solvable } from "@solvkit/core";
import type { GoodSignature, Keyring, VerifyOptions } from "@solvkit/fetcher";
import type { ReadOptions } from "@solvkit/readers";
import type { Definition, Entry, LayoutKind } from "../definition.js";
import type { Context } from "../plan/context.js";
import type { Input, PoolPlan } from "../plan/plan.js";
import type { IndexWriter } from "./index-writer.js";

/** The path of a URL, without a final slash, and its last segment as plain text. */
export interface UrlPath {
  readonly path: string;
  readonly file: string;
  /** Whether that is named like a file of metadata, which can be read alone. */
  readonly isMetadata: boolean;
}

/** A repository that a URL's path gives away: the path of its base, and what else is known. */
export interface Recognised extends Partial<Definition> {
  readonly base: string;
  readonly kinds: readonly LayoutKind[];
}

/** A pool whose files have all been read. `repos` are those of `plan.repos`. */
export interface FilledPool {
  readonly pool: Pool;
  readonly plan: PoolPlan;
  readonly repos: readonly Repo[];
}

/** Where a system keeps what concerns one kind of repository. */
export interface SystemPlaces {
  /** The paths that show the kind of a system with nothing installed yet. */
  readonly configuration: readonly string[];
  /** Its database of installed packages; nothing if it has none. */
  installed(context: Context): Input[];
  /** The file that lists its architectures, its own first. */
  readonly archFile?: string;
  /** The repositories that it lists, each with what its own tool has downloaded. */
  repositories(context: Context): Promise<Entry[]>;
}

/** How the repositories of one distribution are recognised, laid out, signed and listed. */
export interface RepositoryKind {
  /** In the order to try. */
  readonly layouts: readonly LayoutKind[];
  /** The names of package files. */
  readonly packageFile: RegExp;
  /** The names of the files that list repositories. */
  readonly listFile: RegExp;
  readList(path: string, context: Context): Promise<Entry[]>;
  /** Reads a source that is one line of such a list; undefined if it is not. */
  readLine?(text: string, context: Context): Promise<Definition[] | undefined>;
  /** The repositories in a folder that has an index. */
  inFolder(folder: string, context: Context): Definition[];
  atUrl(url: UrlPath): Recognised | undefined;
  /** Whether the index is named after the repository. A bare URL leaves that to a guess, so it is tried last. */
  readonly hasNamedIndex?: boolean;
  /** Whether the index that the definition leads to depends on the architecture. */
  variesWithArch?(definition: Definition): boolean;
  /** Whether an earlier repository beats a later one, whatever the versions. */
  readonly ranksByOrder?: boolean;
  /** Reads many package files faster than one at a time. Their locations start from `base`. */
  readPackageFiles?(repo: Repo, files: string[], options: ReadOptions & { readonly base: string }): Promise<unknown>;
  /** The module streams that the system has chosen. */
  moduleChoice?(context: Context): Promise<PoolPlan["modules"]>;
  /** Does what can be done only once all is read. Returns the module streams that are on, if there are any. */
  complete?(filled: FilledPool, context: Context): Promise<readonly string[] | undefined>;
  /** For packages whose index has the checksum of only a part, which in turn vouches for the rest. */
  readonly control?: {
    checksumOf(solvable: Solvable): Checksum | undefined;
    verify(path: string, checksum: string, label: string): Promise<void>;
  };
  /** Checks the signature inside a package. Without this, the signature is a `.sig` file beside it. */
  verifyPackage?(path: string, keyring: Keyring, options: VerifyOptions): Promise<GoodSignature>;
  /** The OpenPGP signatures inside a package, unchecked. */
  signaturesIn?(path: string): Promise<Uint8Array[]>;
  /** Loads the code that writes an index. */
  indexWriter(): Promise<IndexWriter>;
  readonly system: SystemPlaces;
}
