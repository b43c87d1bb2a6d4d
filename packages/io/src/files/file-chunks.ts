import { fs } from "../builtins.js";
import { allocate } from "../bytes.js";
import { fileError } from "../io-error.js";

/** The size of a full chunk. */
export const CHUNK_SIZE = 512 * 1024;

/** Reads a file, or a pipe, in large chunks. The thread pool reads the next while the caller works on one. */
export class FileChunks implements AsyncIterable<Uint8Array> {
  /** The size of the file once reading has begun; 0 for a pipe. */
  size = 0;
  /** Whether a chunk's memory may be used again once the next chunk is asked for. */
  recycle = false;
  readonly #path: string;

  constructor(path: string) {
    this.#path = path;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void, void> {
    let fd: number | undefined;
    let ahead: Promise<Uint8Array> | undefined;
    try {
      fd = await openForReading(this.#path);
      const stats = fs().fstatSync(fd);
      this.size = stats.isFile() ? stats.size : 0;
      let spare: Uint8Array | undefined;
      let offset = 0;
      for (;;) {
        const chunk: Uint8Array = await (ahead ?? readInto(fd, allocate(this.#nextSize(offset))));
        if (chunk.length === 0) return;
        offset += chunk.length;
        // A read from a pipe may never return, and would then hold up an early close.
        ahead = stats.isFile() ? readInto(fd, spare ?? allocate(this.#nextSize(offset))) : undefined;
        ahead?.catch(() => {});
        const recyclable = this.recycle && chunk.length === CHUNK_SIZE;
        yield chunk;
        spare = recyclable && this.recycle ? chunk : undefined;
      }
    } catch (error) {
      throw fileError(error, this.#path);
    } finally {
      await ahead?.catch(() => {});
      if (fd !== undefined) fs().closeSync(fd);
    }
  }

  /** Small files and pipes get small buffers. */
  #nextSize(offset: number): number {
    return Math.min(CHUNK_SIZE, Math.max(this.size - offset, 65536));
  }
}

function openForReading(path: string): Promise<number> {
  return new Promise((resolve, reject) => fs().open(path, "r", (error, fd) => (error ? reject(error) : resolve(fd))));
}

function readInto(fd: number, buffer: Uint8Array): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    fs().read(fd, buffer, 0, buffer.length, null, (error, size) =>
      error ? reject(error) : resolve(buffer.subarray(0, size)),
    );
  });
}
