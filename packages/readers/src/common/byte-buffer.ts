import { growBytes } from "@solvkit/core/internal";

/** A growable run of bytes. `bytes` is replaced when it grows. */
export class ByteBuffer {
  bytes: Uint8Array = new Uint8Array(256);
  length = 0;

  /** Makes room for `extra` more bytes and returns the storage. */
  reserve(extra: number): Uint8Array {
    if (this.length + extra > this.bytes.length) this.bytes = growBytes(this.bytes, this.length + extra);
    return this.bytes;
  }

  push(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  append(source: Uint8Array, start = 0, end: number = source.length): void {
    const bytes = this.reserve(end - start);
    let to = this.length;
    this.length += end - start;
    if (end - start > 64) bytes.set(source.subarray(start, end), to);
    else for (let at = start; at < end; at++) bytes[to++] = source[at];
  }

  /** Removes the first `count` bytes. */
  consume(count: number): void {
    if (count > 0) this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
  }

  view(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}
