import { emptySlots, growBytes, growInts } from "./grow.js";
import { decodeUtf8, encodeUtf8Into } from "./utf8.js";

/** FNV-1a: start with the seed, then for each byte `hash = Math.imul(hash ^ byte, HASH_PRIME)`. */
export const HASH_SEED = 0x811c9dc5 | 0;
export const HASH_PRIME = 0x01000193;

export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = HASH_SEED;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], HASH_PRIME);
  return hash;
}

/**
 * Interned strings, laid end to end as UTF-8: string `id` is `bytes[starts[id]]` up to `bytes[starts[id + 1]]`.
 * Id 0 means "none" and id 1 is the empty string. `slots` is an open-addressing table of (hash, id) pairs.
 */
export class StringTable {
  bytes: Uint8Array = new Uint8Array(4096);
  starts: Int32Array = new Int32Array(256);
  slots: Int32Array = new Int32Array(1024);
  count = 1;
  /** While it is set, it collects the id of every string that is interned, new or not. */
  mentions: Set<number> | undefined = undefined;
  private scratch: Uint8Array = new Uint8Array(256);

  constructor() {
    this.intern("");
  }

  intern(text: string): number {
    const length = this.encode(text);
    return this.internBytes(this.scratch, 0, length);
  }

  /** The id of `text`, or 0 if it was never interned. */
  find(text: string): number {
    const length = this.encode(text);
    return this.findBytes(this.scratch, 0, length);
  }

  findBytes(source: Uint8Array, start: number, end: number): number {
    return this.slots[this.probe(source, start, end, hashBytes(source, start, end)) + 1];
  }

  internBytes(source: Uint8Array, start: number, end: number): number {
    return this.internHashed(source, start, end, hashBytes(source, start, end));
  }

  /** For scanners that work out the hash while they look for the end of the string. */
  internHashed(source: Uint8Array, start: number, end: number, hash: number): number {
    const slot = this.probe(source, start, end, hash);
    const id = this.slots[slot + 1] || this.append(source, start, end, hash, slot);
    this.mentions?.add(id);
    return id;
  }

  text(id: number): string {
    return decodeUtf8(this.bytes, this.starts[id], this.starts[id + 1]);
  }

  /** Whether string `id` begins with the ASCII text `prefix`. */
  startsWith(id: number, prefix: string): boolean {
    const start = this.starts[id];
    if (this.starts[id + 1] - start < prefix.length) return false;
    for (let at = 0; at < prefix.length; at++) if (this.bytes[start + at] !== prefix.charCodeAt(at)) return false;
    return true;
  }

  /** Bytewise order. */
  compare(a: number, b: number): number {
    const { bytes, starts } = this;
    const endA = starts[a + 1];
    const endB = starts[b + 1];
    let atA = starts[a];
    let atB = starts[b];
    for (; atA < endA && atB < endB; atA++, atB++) if (bytes[atA] !== bytes[atB]) return bytes[atA] - bytes[atB];
    return endA - atA - (endB - atB);
  }

  /** Makes room for about `count` strings of `size` bytes in all. `count` is a power of two. */
  reserve(count: number, size: number): void {
    if (this.bytes.length < size) this.bytes = growBytes(this.bytes, size);
    if (this.starts.length < count) this.starts = growInts(this.starts, count);
    if (this.slots.length < count * 2) this.rehash(count * 2);
  }

  private encode(text: string): number {
    if (text.length * 3 > this.scratch.length) this.scratch = new Uint8Array(text.length * 6);
    return encodeUtf8Into(text, this.scratch);
  }

  /** The slot that holds the string, or the free one where it belongs. */
  private probe(source: Uint8Array, start: number, end: number, hash: number): number {
    const { slots, starts, bytes } = this;
    const mask = slots.length - 2;
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1];
      if (id === 0) return slot;
      if (slots[slot] !== hash) continue;
      let own = starts[id];
      if (starts[id + 1] - own !== end - start) continue;
      let at = start;
      while (at < end && source[at] === bytes[own]) {
        at++;
        own++;
      }
      if (at === end) return slot;
    }
  }

  private append(source: Uint8Array, start: number, end: number, hash: number, slot: number): number {
    const id = this.count++;
    let own = this.starts[id];
    if (id + 2 > this.starts.length) this.starts = growInts(this.starts, id + 2);
    if (own + end - start > this.bytes.length) this.bytes = growBytes(this.bytes, own + end - start);
    const bytes = this.bytes;
    for (let at = start; at < end; at++) bytes[own++] = source[at];
    this.starts[id + 1] = own;
    this.slots[slot] = hash;
    this.slots[slot + 1] = id;
    if (id * 3 > this.slots.length) this.rehash(this.slots.length * 2);
    return id;
  }

  private rehash(size: number): void {
    const old = this.slots;
    const slots = emptySlots(size);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const hash = old[from];
      let slot = (hash ^ (hash >>> 15)) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = hash;
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
