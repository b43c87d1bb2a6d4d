import { viewOf } from "../common/binary.js";
import type { Reporter } from "../common/load.js";
import type { ReadError } from "../common/read-error.js";

/** A header blob with its number, and where it starts in the file. */
export interface DatabaseRecord {
  readonly number: number;
  readonly blob: Uint8Array;
  readonly offset: number;
}

/** The bytes of a database, with the checks that its three layouts share. */
export class DatabaseFile {
  readonly bytes: Uint8Array;
  readonly reporter: Reporter;
  private readonly what: string;
  private readonly claimed = new Set<number>();

  constructor(bytes: Uint8Array, reporter: Reporter, what = "the rpm database") {
    this.what = what;
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.reporter = reporter;
  }

  slice(offset: number, length: number): Uint8Array {
    if (offset + length > this.bytes.length) {
      throw this.reporter.error("TRUNCATED", `${this.what} is cut off`, { offset: this.bytes.length });
    }
    return this.bytes.subarray(offset, offset + length);
  }

  view(offset: number, length: number): DataView {
    return viewOf(this.slice(offset, length));
  }

  /** Notes that a page is in use. Each has one owner, so a second visit is a loop or a crossed link. */
  claim(page: number, offset: number): void {
    if (this.claimed.has(page)) throw this.damaged(`page ${page} is linked twice`, offset);
    this.claimed.add(page);
  }

  /** Checks a page size, which is a power of two. */
  pageSize(size: number, offset: number): number {
    if (size < 512 || size > 65536 || (size & (size - 1)) !== 0) throw this.damaged(`the page size is ${size}`, offset);
    return size;
  }

  /** An error to throw. */
  damaged(detail: string, offset: number): ReadError {
    return this.reporter.error("MALFORMED", `${this.what} is damaged: ${detail}`, { offset });
  }
}
