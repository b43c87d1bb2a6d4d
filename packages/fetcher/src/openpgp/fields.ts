/** Well-formed data of a version or algorithm that cannot be checked here. */
export class Unsupported extends Error {}

/** Reads the fields of a packet in turn. Throws a plain `Error` at its end. */
export class Fields {
  offset = 0;
  readonly #bytes: Buffer;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get isAtEnd(): boolean {
    return this.offset === this.#bytes.length;
  }

  take(count: number): Buffer {
    if (count < 0 || this.offset + count > this.#bytes.length) throw new Error("its packet is damaged");
    this.offset += count;
    return this.#bytes.subarray(this.offset - count, this.offset);
  }

  rest(): Buffer {
    return this.take(this.#bytes.length - this.offset);
  }

  number(width: number): number {
    return this.take(width).readUIntBE(0, width);
  }

  /** A large number, which follows its length in bits. */
  integer(): Buffer {
    return this.take((this.number(2) + 7) >> 3);
  }
}

/** Data behind a type byte and its length, which is how keys and names enter a digest. */
export function framed(type: number, width: number, data: Buffer): Buffer {
  const head = Buffer.alloc(1 + width, type);
  head.writeUIntBE(data.length, 1, width);
  return Buffer.concat([head, data]);
}
