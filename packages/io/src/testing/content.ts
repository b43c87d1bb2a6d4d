/** A seeded source of whole numbers below a bound. */
export function randomNumbers(seed: number): (below: number) => number {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** Text as bytes. */
export const bytes = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Bytes as text. */
export const text = (data: Uint8Array): string => Buffer.from(data).toString();

/** Pieces laid end to end. */
export const joined = (...pieces: Uint8Array[]): Uint8Array => new Uint8Array(Buffer.concat(pieces));

/** Bytes that do not compress. */
export function noise(size: number): Uint8Array {
  const random = randomNumbers(size);
  return new Uint8Array(size).map(() => random(256));
}

/** The content of the short samples. */
export const SHORT = Array.from(
  { length: 12 },
  (_, i) => `Package: kettle${i}\nVersion: ${(i * i) % 7}.${i}\nDepends: water, spark${"s".repeat(i)}\n\n`,
).join("");

/** The content of the long samples: three chunks, and many times the smallest dictionary. */
export const LONG = SHORT.repeat(1800);

/** Gives `data` in pieces of `size` bytes. */
export async function* inPieces(data: Uint8Array, size: number): AsyncGenerator<Uint8Array> {
  for (let offset = 0; offset < data.length; offset += size) yield data.subarray(offset, offset + size);
}
