import { hasMagic, viewOf } from "../common/binary.js";
import type { DatabaseFile, DatabaseRecord } from "./database-file.js";
import { BDB_MAGIC, BDB_MAGIC_AT } from "./magic.js";

const META_SIZE = 224;
const SPARES_AT = 96;
const PAGE_HEADER = 26;
const BUCKET_PAGES = [2, 13];
const OVERFLOW_PAGE = 7;
const INLINE_ITEM = 1;
const OVERFLOW_ITEM = 3;

interface Page {
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly type: number;
  /** The number of the chain's next page, or 0. */
  readonly next: number;
}

/** A Berkeley DB hash table: each bucket is a chain of pages of keys and values, and long values have chains of their own. */
class HashTable {
  private readonly file: DatabaseFile;
  private readonly little: boolean;
  private readonly meta: DataView;
  private readonly pageSize: number;

  constructor(file: DatabaseFile) {
    this.file = file;
    this.little = hasMagic(file.bytes, BDB_MAGIC, BDB_MAGIC_AT);
    this.meta = file.view(0, META_SIZE);
    const version = this.meta.getUint32(16, this.little);
    if (version < 7 || version > 10) {
      throw file.reporter.error("UNSUPPORTED", `Berkeley DB hash version ${version} is not known`, { offset: 16 });
    }
    this.pageSize = file.pageSize(this.meta.getUint32(20, this.little), 20);
  }

  records(): DatabaseRecord[] {
    const records: DatabaseRecord[] = [];
    const lastBucket = this.meta.getUint32(72, this.little);
    for (let bucket = 0; bucket <= lastBucket; bucket++) {
      let next = bucket + this.meta.getUint32(SPARES_AT + 4 * (32 - Math.clz32(bucket)), this.little);
      do {
        const page = this.page(next);
        this.readBucketPage(page, records);
        next = page.next;
      } while (next !== 0);
    }
    return records;
  }

  private page(number: number): Page {
    const offset = number * this.pageSize;
    const bytes = this.file.slice(offset, this.pageSize);
    const view = viewOf(bytes);
    this.file.claim(number, offset);
    return { offset, bytes, view, type: bytes[25], next: view.getUint32(16, this.little) };
  }

  private readBucketPage(page: Page, records: DatabaseRecord[]): void {
    // The page of a bucket that never held anything is not written.
    if (page.type === 0 && page.bytes.every((byte) => byte === 0)) return;
    const count = page.view.getUint16(20, this.little);
    const indexEnd = PAGE_HEADER + count * 2;
    if (!BUCKET_PAGES.includes(page.type) || count % 2 !== 0 || indexEnd > this.pageSize) {
      throw this.file.damaged("a bucket's page is not one", page.offset);
    }
    let end = this.pageSize;
    const item = (index: number): Uint8Array => {
      const start = page.view.getUint16(PAGE_HEADER + index * 2, this.little);
      if (start < indexEnd || start >= end) throw this.file.damaged("an item lies outside its page", page.offset);
      const bytes = page.bytes.subarray(start, end);
      end = start;
      return this.content(bytes, page.offset + start);
    };
    for (let index = 0; index < count; index += 2) {
      const key = item(index);
      const blob = item(index + 1);
      if (key.length !== 4) throw this.file.reporter.error("WRONG_FORMAT", "this Berkeley DB is not rpm's Packages");
      const number = viewOf(key).getUint32(0, this.little);
      // Record 0 holds the next free number.
      if (number !== 0) records.push({ number, blob, offset: page.offset + end });
    }
  }

  private content(item: Uint8Array, offset: number): Uint8Array {
    if (item[0] === INLINE_ITEM) return item.subarray(1);
    if (item[0] !== OVERFLOW_ITEM || item.length < 12) throw this.file.damaged("an item is of no known kind", offset);
    const view = viewOf(item);
    const length = view.getUint32(8, this.little);
    this.file.slice(0, length);
    const content = new Uint8Array(length);
    let next = view.getUint32(4, this.little);
    for (let filled = 0; filled < length; ) {
      const page = next === 0 ? undefined : this.page(next);
      const size = page?.view.getUint16(22, this.little) ?? 0;
      if (page?.type !== OVERFLOW_PAGE || PAGE_HEADER + size > this.pageSize || filled + size > length) {
        throw this.file.damaged("a record's chain of pages is broken", page?.offset ?? offset);
      }
      content.set(page.bytes.subarray(PAGE_HEADER, PAGE_HEADER + size), filled);
      filled += size;
      next = page.next;
    }
    return content;
  }
}

/** The records of the Berkeley DB layout, in either byte order. */
export function bdbRecords(file: DatabaseFile): DatabaseRecord[] {
  return new HashTable(file).records();
}
