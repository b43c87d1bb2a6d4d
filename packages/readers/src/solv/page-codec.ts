/**
 * Expands one compressed page into `out`, from `start` up to at most `limit`. Returns where the output ends, or -1 if
 * the page is damaged.
 */
export function expandPage(page: Uint8Array, out: Uint8Array, start: number, limit: number): number {
  let to = start;
  let at = 0;
  while (at < page.length) {
    const command = page[at++];
    if (command < 0x80) {
      if (to >= limit) return -1;
      out[to++] = command;
      continue;
    }
    if (command < 0xa0) {
      const end = at + (command & 31) + 1;
      if (end > page.length || to + end - at > limit) return -1;
      while (at < end) out[to++] = page[at++];
      continue;
    }
    let length: number;
    let distance: number;
    if (command < 0xc0) {
      length = (command & 7) + 2;
      distance = ((command & 24) << 5) | page[at++];
    } else if (command < 0xe0) {
      length = (command & 31) + 10;
      distance = page[at++] | 0;
    } else if (command < 0xf0) {
      length = (command & 15) + 3;
      distance = page[at++] | (page[at++] << 8);
    } else {
      length = (((command & 7) << 8) | page[at++]) + (command < 0xf8 ? 19 : 5);
      distance = page[at++] | (page[at++] << 8) | (command < 0xf8 ? 0 : page[at++] << 16);
    }
    let from = to - distance - 1;
    if (at > page.length || from < start || to + length > limit) return -1;
    for (const end = to + length; to < end; ) out[to++] = out[from++];
  }
  return to;
}

const MIN_MATCH = 4;
const MAX_MATCH = 2066;
const HASH_BITS = 14;

/** Compresses pages one after another, greedily, with the last place of each four bytes as the only candidate. */
export class PageCompressor {
  private readonly lastPlaces = new Int32Array(1 << HASH_BITS);
  private out = new Uint8Array(0);
  private to = 0;

  /** The compressed page, valid until the next call. It may be longer than the page, which is at most 64 KiB. */
  compress(page: Uint8Array): Uint8Array {
    const lastPlaces = this.lastPlaces.fill(-1);
    if (this.out.length < page.length * 2) this.out = new Uint8Array(page.length * 2);
    this.to = 0;
    let copied = 0;
    for (let at = 0; at + MIN_MATCH <= page.length; at++) {
      const word = page[at] | (page[at + 1] << 8) | (page[at + 2] << 16) | (page[at + 3] << 24);
      const slot = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
      const from = lastPlaces[slot];
      lastPlaces[slot] = at;
      if (from < 0 || at < copied) continue;
      const longest = Math.min(MAX_MATCH, page.length - at);
      let length = 0;
      while (length < longest && page[from + length] === page[at + length]) length++;
      if (length < MIN_MATCH) continue;
      this.literals(page, copied, at);
      this.copy(length, at - from - 1);
      copied = at + length;
    }
    this.literals(page, copied, page.length);
    return this.out.subarray(0, this.to);
  }

  private literals(page: Uint8Array, start: number, end: number): void {
    const out = this.out;
    for (let at = start; at < end; ) {
      const run = page[at] < 0x80 ? 1 : Math.min(32, end - at);
      if (page[at] >= 0x80) out[this.to++] = 0x80 | (run - 1);
      for (const stop = at + run; at < stop; ) out[this.to++] = page[at++];
    }
  }

  /** `gap` is the distance less one, as all commands store it. */
  private copy(length: number, gap: number): void {
    const out = this.out;
    if (length <= 9 && gap < 1024) {
      out[this.to++] = 0xa0 | ((gap >> 8) << 3) | (length - 2);
      out[this.to++] = gap;
    } else if (length <= 41 && gap < 256) {
      out[this.to++] = 0xc0 | (length - 10);
      out[this.to++] = gap;
    } else {
      if (length > 18) out[this.to++] = 0xf0 | ((length - 19) >> 8);
      out[this.to++] = length > 18 ? length - 19 : 0xe0 | (length - 3);
      out[this.to++] = gap;
      out[this.to++] = gap >> 8;
    }
  }
}
