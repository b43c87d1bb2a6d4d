// A column of a snapshot is its length, its bytes, and padding to a multiple of four.

import type { AttributeArea } from "../attributes/area.js";
import type { StringTable } from "../columns/string-table.js";
import { SolvkitError } from "../errors.js";

export type Column = Uint8Array | Int32Array;

export const ENTRY_FIELDS = ["bytes", "length", "heads", "structHeads", "structCount"] as const;
type Entries = Pick<AttributeArea, (typeof ENTRY_FIELDS)[number]>;

function padding(size: number): number {
  return -size & 3;
}

export function stringColumns(table: StringTable): Column[] {
  return [table.bytes.subarray(0, table.starts[table.count]), table.starts.subarray(0, table.count + 1), table.slots];
}

export function entryColumns({ bytes, length, heads, structHeads, structCount }: AttributeArea): Column[] {
  return [
    bytes.subarray(0, length),
    heads.subarray(0, heads.findLastIndex((head) => head !== 0) + 1),
    structHeads.subarray(0, structCount),
  ];
}

/** The columns in `growing` end in zeros, an eighth of their size, so that adding to them does not copy them at once. */
export function toPieces(columns: readonly Column[], growing: readonly Column[] = []): Uint8Array[] {
  return columns.flatMap((column) => {
    const { buffer, byteOffset, byteLength } = column;
    const room = growing.includes(column) ? (column.length >> 3) * column.BYTES_PER_ELEMENT : 0;
    const pieces = [
      new Uint8Array(Int32Array.of(byteLength + room).buffer),
      new Uint8Array(buffer, byteOffset, byteLength),
      new Uint8Array(room + padding(byteLength + room)),
    ];
    return pieces.filter((piece) => piece.length > 0);
  });
}

/** Hands out the columns of a part in order, as views. */
export class ColumnReader {
  private readonly source: Uint8Array;
  private at = 0;

  constructor(source: Uint8Array) {
    this.source = source.byteOffset % 4 === 0 ? source : new Uint8Array(source);
  }

  bytes(): Uint8Array {
    const { buffer, byteOffset } = this.take(4);
    return this.take(new Int32Array(buffer, byteOffset, 1)[0]);
  }

  ints(): Int32Array {
    const bytes = this.bytes();
    return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  }

  strings(table: StringTable): void {
    table.bytes = this.bytes();
    table.starts = this.ints();
    table.slots = this.ints();
    table.count = table.starts.length - 1;
  }

  entries(): Entries {
    const bytes = this.bytes();
    const heads = this.ints();
    const structHeads = this.ints();
    return { bytes, length: bytes.length, heads, structHeads, structCount: structHeads.length };
  }

  private take(size: number): Uint8Array {
    const { source, at } = this;
    if (!(size >= 0 && at + size <= source.length)) throw new SolvkitError("BAD_SNAPSHOT", "The snapshot is cut off");
    this.at += size + padding(size);
    return new Uint8Array(source.buffer, source.byteOffset + at, size);
  }
}
