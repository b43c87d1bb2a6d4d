import type { Distribution } from "@solvkit/core";
import type { Definition } from "../definition.js";
import type { Context } from "../plan/context.js";
import type { Contents, Input, ListedFile } from "../plan/plan.js";
import type { KeyFile } from "../trust/keys.js";

/** The check of an index that carries its signature in a form of its own. */
export interface OwnSignature {
  /** The part of the index that the signature covers. */
  signedPart(bytes: Uint8Array, label: string): Uint8Array;
  verify(bytes: Uint8Array, keys: readonly KeyFile[], label: string, allowWeak?: boolean): void | Promise<void>;
}

/** A place where a repository's index may be. */
export interface IndexPlace {
  readonly path: string;
  /** How it is signed: around its text, in a file with this suffix, or in a form of its own. */
  readonly signature: "clear-signed" | ".asc" | ".gpg" | ".sig" | (() => Promise<OwnSignature>) | undefined;
}

/** An index, without a signature around it unless a system's tool has kept that. */
export interface IndexContent {
  readonly place: IndexPlace;
  readonly content: Uint8Array;
}

/** A file of a repository, now on this machine. */
export interface Fetched {
  readonly listed: ListedFile;
  readonly file: string;
  /** What messages call it. */
  readonly label: string;
}

/** A repository's files, wherever they are. */
export interface Site {
  /** What messages call the repository. */
  readonly label: string;
  /** Whether files are downloaded, so that only those with a checksum count. */
  readonly isRemote: boolean;
  /** Whether files that are not here yet can be fetched later. */
  readonly hasServer: boolean;
  /** The first of the variants that is on this machine already. */
  find(variants: readonly ListedFile[]): Promise<Fetched | undefined>;
  /** The first of the variants that can be had. A remote site throws if there is none. */
  get(variants: readonly ListedFile[]): Promise<Fetched | undefined>;
  /** The names in a folder, where that can be known. */
  names(folder: string): string[];
}

/** How an index stands to the one that was used before. */
export interface Succession {
  readonly isOlder: boolean;
  /** What it now says otherwise of itself, and its tool would ask about. */
  readonly changes: readonly string[];
  /** The fingerprints of the only keys that may sign it, if the one before names any. */
  readonly signers: readonly string[];
}

/** How the files of a repository are laid out. */
export interface Layout {
  readonly dist: Distribution | undefined;
  /** Whether its packages carry OpenPGP signatures, which can stand in for that of the index. */
  readonly signsPackages: boolean;
  /** In the order to try. */
  indexes(definition: Definition, context: Context): IndexPlace[];
  /** Gets the files that the index lists and the caller needs. */
  contents(index: Fetched, site: Site, definition: Definition, context: Context): Promise<Contents>;
  /** For an index that must follow from the one before. Undefined if either says nothing of itself. */
  succession?(earlier: IndexContent, later: IndexContent): Succession | undefined;
  /** For a repository on this machine that may do without an index. */
  contentsWithoutIndex?(site: Site, definition: Definition, context: Context): Promise<Contents>;
}

/** The step that reads a fetched file. */
export function inputOf(reader: Input["reader"], { file, label }: Fetched, language?: string): Input {
  return { reader, path: file, label, language };
}
