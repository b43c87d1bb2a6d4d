import type { Distribution, Repo } from "@solvkit/core";
import type { Compression, UnpackedStream } from "@solvkit/io";
import type { ReadOptions, ReadResult } from "../common/load.js";

/** The start of a file, to tell its format by. */
export interface FileHead {
  readonly path: string;
  readonly compression: Compression;
  /** Up to 16 KiB of the unpacked content. */
  readonly bytes: Uint8Array;
  /** The same as cleaned text. */
  readonly text: string;
  /** The name of the root element without its prefix, if the content is XML. */
  readonly xmlRoot: string | undefined;
}

/** A file that is open for reading. The stream lends its chunks, and the caller closes it. */
export interface OpenFile {
  readonly path: string;
  readonly stream: UnpackedStream;
}

/** One kind of file that `loadFile()` knows. Its `load` imports the parser, so unused formats cost nothing. */
export interface FormatRow<Name extends string = string> {
  readonly format: Name;
  /** Undefined if the format serves every distribution. */
  readonly dist: Distribution | undefined;
  matches(head: FileHead): boolean;
  /** For such a format, the distribution that one file seems to be for. No pool is refused on a guess. */
  guessDist?(head: FileHead): Distribution | undefined;
  load(repo: Repo, file: OpenFile, options: ReadOptions): Promise<ReadResult>;
}

/** One kind of folder that `loadFile()` knows. */
export interface FolderRow<Name extends string = string> {
  readonly format: Name;
  readonly dist: Distribution;
  /** `names` are the folder's entries. */
  matches(path: string, names: readonly string[]): boolean | Promise<boolean>;
  load(repo: Repo, path: string, options: ReadOptions): Promise<ReadResult>;
}
