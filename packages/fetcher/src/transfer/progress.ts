import type { FileProgress } from "./request.js";

/** How far a batch of files is. */
export interface BatchProgress extends FileProgress {
  /** The files that are done. */
  files: number;
  /** The files in the batch. */
  totalFiles: number;
  /** The file that has just moved on. */
  current: string;
}

/** Adds up the progress of a batch's files. The total is known once every file's size is. */
export class ProgressMeter {
  readonly #items: FileProgress[];
  readonly #report: ((progress: BatchProgress) => void) | undefined;
  #files = 0;
  #bytes = 0;
  #knownBytes = 0;
  #unknownSizes: number;

  constructor(sizes: readonly (number | undefined)[], report: ((progress: BatchProgress) => void) | undefined) {
    this.#items = sizes.map(() => ({ bytes: 0, totalBytes: undefined }));
    this.#unknownSizes = sizes.length;
    this.#report = report;
    for (const [index, totalBytes] of sizes.entries()) this.#set(index, { bytes: 0, totalBytes });
  }

  update(index: number, current: string, progress: FileProgress): void {
    this.#set(index, progress);
    const totalBytes = this.#unknownSizes === 0 ? this.#knownBytes : undefined;
    this.#report?.({ files: this.#files, totalFiles: this.#items.length, bytes: this.#bytes, totalBytes, current });
  }

  finish(index: number, current: string, size: number): void {
    this.#files++;
    this.update(index, current, { bytes: size, totalBytes: size });
  }

  #set(index: number, progress: FileProgress): void {
    const old = this.#items[index];
    if (!old) return;
    const totalBytes = progress.totalBytes ?? old.totalBytes;
    this.#bytes += progress.bytes - old.bytes;
    this.#knownBytes += (totalBytes ?? 0) - (old.totalBytes ?? 0);
    if (old.totalBytes === undefined && totalBytes !== undefined) this.#unknownSizes--;
    this.#items[index] = { bytes: progress.bytes, totalBytes };
  }
}
