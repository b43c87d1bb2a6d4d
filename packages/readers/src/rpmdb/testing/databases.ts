import { u32 } from "../../rpm/testing/samples.js";

/** Header blobs by their numbers. */
export type Records = Record<number, Uint8Array>;

const PAGE = 512;

function numbered(records: Records): [number, Uint8Array][] {
  return Object.entries(records).map(([number, blob]) => [Number(number), blob]);
}

function little(...values: number[]): Buffer {
  return u32(...values).swap32();
}

export function ndbFile(records: Records): Buffer {
  const slots = Buffer.alloc(4096);
  Buffer.concat([Buffer.from("RpmP"), little(0, 1, 1, 99)]).copy(slots);
  for (let at = 32; at < slots.length; at += 16) slots.write("Slot", at);
  const parts = [slots];
  numbered(records).forEach(([number, blob], index) => {
    const padding = Buffer.alloc(-(blob.length + 28) & 15);
    const tail = [padding, little(0, blob.length), Buffer.from("BlbE")];
    const blocks = Buffer.concat([Buffer.from("BlbS"), little(number, 1, blob.length), blob, ...tail]);
    // Every other slot stays free.
    little(number, Buffer.concat(parts).length / 16, blocks.length / 16).copy(slots, 36 + index * 32);
    parts.push(blocks);
  });
  return Buffer.concat(parts);
}

/** One bucket, whose chain has a page for each record. */
export function bdbFile(records: Records, order: "LE" | "BE" = "LE"): Buffer {
  const pages: Buffer[] = [];
  const newPage = (type: number) => pages.push(Buffer.alloc(PAGE).fill(type, 25, 26)) - 1;
  const put32 = (page: number, at: number, value: number) => pages[page][`writeUInt32${order}`](value, at);
  const put16 = (page: number, at: number, value: number) => pages[page][`writeUInt16${order}`](value, at);
  const words = order === "LE" ? little : u32;
  newPage(8);
  for (const [at, value] of Object.entries({ 12: 0x61561, 16: 9, 20: PAGE, 96: 1 })) put32(0, Number(at), value);
  let previous = 0;
  for (const [number, blob] of [[0, words(99)] as const, ...numbered(records)]) {
    const bucket = newPage(13);
    if (previous !== 0) put32(previous, 16, bucket);
    previous = bucket;
    const inline = blob.length < 200;
    const value = Buffer.concat(
      inline ? [Buffer.of(1), blob] : [Buffer.of(3, 0, 0, 0), words(bucket + 1, blob.length)],
    );
    Buffer.concat([value, Buffer.of(1), words(number)]).copy(pages[bucket], PAGE - 5 - value.length);
    put16(bucket, 20, 2);
    put16(bucket, 26, PAGE - 5);
    put16(bucket, 28, PAGE - 5 - value.length);
    for (let at = 0; !inline && at < blob.length; at += PAGE - 26) {
      const page = newPage(7);
      const piece = blob.subarray(at, at + PAGE - 26);
      pages[page].set(piece, 26);
      put16(page, 22, piece.length);
      if (at > 0) put32(page - 1, 16, page);
    }
  }
  return Buffer.concat(pages);
}

function varint(value: number): Buffer {
  return value < 128 ? Buffer.of(value) : Buffer.of(128 | (value >> 7), value & 127);
}

/** Page 1 is the schema, page 2 the table's root, and each record has a leaf of its own. */
export function sqliteFile(records: Records, table = "Packages"): Buffer {
  const pages = [Buffer.alloc(PAGE), Buffer.alloc(PAGE)];
  const fill = (page: Buffer, start: number, cells: Buffer[], rightChild?: number) => {
    page[start] = rightChild ? 5 : 13;
    page.writeUInt16BE(cells.length, start + 3);
    if (rightChild) page.writeUInt32BE(rightChild, start + 8);
    let end = PAGE;
    cells.forEach((cell, index) => {
      end -= cell.length;
      cell.copy(page, end);
      page.writeUInt16BE(end, start + (rightChild ? 12 : 8) + index * 2);
    });
  };
  const cell = (id: number, types: number[], values: Uint8Array[]) => {
    const head = Buffer.concat(types.map(varint));
    const row = Buffer.concat([Buffer.of(head.length + 1), head, ...values]);
    const filling = 39 + ((row.length - 39) % (PAGE - 4));
    const local = row.length <= PAGE - 35 ? row.length : filling <= PAGE - 35 ? filling : 39;
    const link = local < row.length ? [u32(pages.length + 1)] : [];
    for (let at = local; at < row.length; at += PAGE - 4) {
      const next = at + PAGE - 4 < row.length ? pages.length + 2 : 0;
      pages.push(Buffer.concat([u32(next), row.subarray(at)], PAGE));
    }
    return Buffer.concat([varint(row.length), varint(id), row.subarray(0, local), ...link]);
  };
  pages[0].write("SQLite format 3\0\x02\x00", "latin1");
  const texts = ["table", table, table].map((text) => Buffer.from(text));
  fill(pages[0], 100, [cell(1, [...texts.map((text) => 13 + text.length * 2), 1], [...texts, Buffer.of(2)])]);
  const leaves = numbered(records).map(([number, blob]) => {
    const page = Buffer.alloc(PAGE);
    fill(page, 0, [cell(number, [0, 12 + blob.length * 2], [blob])]);
    return [pages.push(page), number];
  });
  const last = leaves.pop()?.[0];
  const children = leaves.map(([page, number]) => Buffer.concat([u32(page), varint(number)]));
  fill(pages[1], 0, children, last);
  return Buffer.concat(pages);
}

/** A log with one transaction for each state of the database; the last is left open unless `commitLast`. */
export function writeAheadLog(states: Buffer[], commitLast = true): Buffer {
  const sums = [0, 0];
  const checksum = (bytes: Buffer) => {
    for (let at = 0; at < bytes.length; at += 8) {
      sums[0] = (sums[0] + bytes.readUInt32LE(at) + sums[1]) >>> 0;
      sums[1] = (sums[1] + bytes.readUInt32LE(at + 4) + sums[0]) >>> 0;
    }
    return u32(...sums);
  };
  const header = u32(0x377f0682, 3007000, PAGE, 0, 11, 22);
  const parts = [header, checksum(header)];
  for (const state of states) {
    const count = state.length / PAGE;
    for (let number = 1; number <= count; number++) {
      const page = state.subarray((number - 1) * PAGE, number * PAGE);
      const frame = u32(number, number === count && (commitLast || state !== states.at(-1)) ? count : 0);
      parts.push(frame, u32(11, 22), checksum(Buffer.concat([frame, page])), page);
    }
  }
  return Buffer.concat(parts);
}
