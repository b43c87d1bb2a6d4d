/** No bytes. */
export const EMPTY: Uint8Array = new Uint8Array(0);

/** The same memory as a plain `Uint8Array`, so that hot loops never meet a `Buffer` as a second type. */
export function plainView(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The same memory as a `DataView`. */
export function dataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Memory that is not cleared, for a caller that shows only what it has written. */
export function allocate(size: number): Uint8Array {
  return plainView(Buffer.allocUnsafeSlow(size));
}

/** Joins pieces. A single piece is not copied. */
export function concat(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = allocate(pieces.reduce((size, piece) => size + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

/** Whether both hold the same bytes. */
export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

/** Whether every byte is zero. */
export function allZero(bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) if (bytes[i] !== 0) return false;
  return true;
}

/** The unsigned little-endian 32-bit number at `offset`. */
export function uint32(bytes: Uint8Array, offset = 0): number {
  return (bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24)) >>> 0;
}

/** The unsigned little-endian 64-bit number at `offset`; exact up to 2^53. */
export function uint64(bytes: Uint8Array, offset = 0): number {
  return uint32(bytes, offset) + uint32(bytes, offset + 4) * 2 ** 32;
}

/** The bytes from `start` to `end` as text. */
export function textOf(bytes: Uint8Array, start: number, end: number, encoding: "utf8" | "latin1" = "latin1"): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(encoding, start, end);
}
