/** A copy of `column` with room for at least `size` entries; it at least doubles, so appends stay cheap. */
export function growInts(column: Int32Array, size: number): Int32Array {
  const grown = new Int32Array(Math.max(size, column.length * 2));
  grown.set(column);
  return grown;
}

/** As {@link growInts}, for bytes. */
export function growBytes(column: Uint8Array, size: number): Uint8Array {
  const grown = new Uint8Array(Math.max(size, column.length * 2));
  grown.set(column);
  return grown;
}

/** A hash table's storage. A fresh page that is read before it is written faults twice, so it is written first. */
export function emptySlots(size: number): Int32Array {
  return new Int32Array(size).fill(0);
}
