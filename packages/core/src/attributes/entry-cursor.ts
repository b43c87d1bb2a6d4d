import { decodeUtf8 } from "../columns/utf8.js";
import {
  type AttributeArea,
  ENTRY_BINARY,
  ENTRY_CHECKSUM,
  ENTRY_DELETED,
  ENTRY_DISK_USAGE,
  ENTRY_FILE,
  ENTRY_ID,
  ENTRY_ID_ITEM,
  ENTRY_NUM,
  ENTRY_STR,
  ENTRY_STRUCT,
  META_HANDLE,
} from "./area.js";
import { CHECKSUM_LENGTHS, CHECKSUM_TYPES, type Checksum, toHex } from "./checksum.js";

/** One decoded value, or one item of an array, with ids as they are stored. */
export type StoredValue =
  | { readonly type: "void" }
  | { readonly type: "id" | "idArray"; readonly id: number }
  | { readonly type: "num"; readonly value: number }
  | { readonly type: "str"; readonly value: string }
  | { readonly type: "binary"; readonly value: Uint8Array }
  | { readonly type: "checksum"; readonly value: Checksum }
  | { readonly type: "file"; readonly directory: string; readonly name: string }
  | { readonly type: "diskUsage"; readonly directory: string; readonly kib: number; readonly files: number }
  | { readonly type: "struct"; readonly area: AttributeArea; readonly handle: number };

/** Walks over one owner's entries, newest first. After `next()`, `at` is where the value starts. */
export class EntryCursor {
  type = 0;
  key = 0;
  at = 0;
  private entry: number;
  private readonly area: AttributeArea;

  constructor(area: AttributeArea, handle: number) {
    this.area = area;
    this.entry = area.head(handle);
  }

  next(): boolean {
    const entry = this.entry;
    if (entry === 0) return false;
    this.type = this.area.bytes[entry];
    this.at = entry + 1;
    const distance = this.readNumber();
    this.entry = distance === 0 ? 0 : entry - distance;
    this.key = this.readNumber();
    return true;
  }

  /** A cursor at the same place that moves by itself. */
  fork(): EntryCursor {
    const copy = new EntryCursor(this.area, META_HANDLE);
    copy.type = this.type;
    copy.key = this.key;
    copy.at = this.at;
    copy.entry = this.entry;
    return copy;
  }

  /** Moves to the next entry with this key. */
  seek(key: number): boolean {
    while (this.next()) if (this.key === key) return true;
    return false;
  }

  readNumber(): number {
    const bytes = this.area.bytes;
    let byte = bytes[this.at++];
    let value = byte & 127;
    for (let scale = 128; byte > 127; scale *= 128) {
      byte = bytes[this.at++];
      value += (byte & 127) * scale;
    }
    return value;
  }

  readId(): number {
    const code = this.readNumber();
    return code & 1 ? -(code >>> 1) : code >>> 1;
  }

  /** The value at the cursor, or all items of its array in the order they were added. None if it was unset. */
  readValues(): StoredValue[] {
    const { type, key } = this;
    if (type === ENTRY_DELETED) return [];
    const values = [this.readValue()];
    while (type >= ENTRY_ID_ITEM && this.seek(key) && this.type === type) values.push(this.readValue());
    return values.reverse();
  }

  private readText(): string {
    const length = this.readNumber();
    return decodeUtf8(this.area.bytes, this.at, this.at + length);
  }

  private readValue(): StoredValue {
    const area = this.area;
    switch (this.type) {
      case ENTRY_ID:
        return { type: "id", id: this.readId() };
      case ENTRY_ID_ITEM:
        return { type: "idArray", id: this.readId() };
      case ENTRY_NUM:
        return { type: "num", value: this.readNumber() };
      case ENTRY_STR:
        return { type: "str", value: this.readText() };
      case ENTRY_BINARY: {
        const length = this.readNumber();
        return { type: "binary", value: new Uint8Array(area.bytes.subarray(this.at, this.at + length)) };
      }
      case ENTRY_CHECKSUM: {
        const index = this.readNumber();
        const hex = toHex(area.bytes.subarray(this.at, this.at + CHECKSUM_LENGTHS[index]));
        return { type: "checksum", value: { type: CHECKSUM_TYPES[index], hex } };
      }
      case ENTRY_FILE:
        return { type: "file", directory: area.dirs.text(this.readNumber()), name: this.readText() };
      case ENTRY_DISK_USAGE: {
        const directory = area.dirs.text(this.readNumber());
        return { type: "diskUsage", directory, kib: this.readNumber(), files: this.readNumber() };
      }
      case ENTRY_STRUCT:
        return { type: "struct", area, handle: -this.readNumber() };
      default:
        return { type: "void" };
    }
  }
}
