import type { Parsing } from "../byte-input.js";
import { allocate } from "../bytes.js";
import { CHUNK_SIZE } from "../files/file-chunks.js";

/** Copies a decoder's short-lived pieces into full chunks; `nextBuffer` gives the memory for each. */
export function* rechunk(pieces: Parsing<Uint8Array>, nextBuffer = () => allocate(CHUNK_SIZE)): Parsing<Uint8Array> {
  let chunk: Uint8Array | undefined;
  let used = 0;
  for (const piece of pieces) {
    if (piece === undefined) {
      yield;
      continue;
    }
    for (let offset = 0; offset < piece.length; ) {
      chunk ??= nextBuffer();
      const part = piece.subarray(offset, offset + chunk.length - used);
      chunk.set(part, used);
      used += part.length;
      offset += part.length;
      if (used === chunk.length) {
        yield chunk;
        chunk = undefined;
        used = 0;
      }
    }
  }
  if (chunk) yield chunk.slice(0, used);
}
