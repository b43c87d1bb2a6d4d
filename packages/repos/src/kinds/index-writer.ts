/** A package file that an index is to list. */
export interface IndexedFile {
  readonly path: string;
  /** From the index's folder, with slashes. */
  readonly location: string;
  readonly size: number;
  /** As hex. */
  readonly sha256: string;
}

/** How one kind of repository is indexed. */
export interface IndexWriter {
  /** The folder within the repository where the tool looks for the index and packages of an architecture. */
  folderOf?(arch: string): string;
  /** The content of each file of the index, by its path from that folder. One that names others comes after them. */
  contents(files: readonly IndexedFile[], arch: string): Promise<Record<string, string | Uint8Array>>;
}
