import { growBytes, growInts } from "../columns/grow.js";
import { StringTable } from "../columns/string-table.js";
import { encodeUtf8 } from "../columns/utf8.js";
import { invalidArgument } from "../errors.js";
import { CHECKSUM_LENGTHS, CHECKSUM_TYPES, type ChecksumType, HEX_VALUES } from "./checksum.js";

/** Entry types. Those from `ENTRY_ID_ITEM` on are items of an array. */
export const ENTRY_DELETED = 0;
export const ENTRY_VOID = 1;
export const ENTRY_ID = 2;
export const ENTRY_NUM = 3;
export const ENTRY_STR = 4;
export const ENTRY_BINARY = 5;
export const ENTRY_CHECKSUM = 6;
export const ENTRY_ID_ITEM = 7;
export const ENTRY_FILE = 8;
export const ENTRY_DISK_USAGE = 9;
export const ENTRY_STRUCT = 10;

/** The handle of the repository-wide attributes. Solvables are their ids; other structures count down from -2. */
export const META_HANDLE = -1;

const SLASH = 0x2f;
/** Room for the type, the link, the key and three numbers. */
const ENTRY_ROOM = 40;

/**
 * Packed attributes of a run of solvables. An entry is a type byte, then as varints the distance back to its owner's
 * previous entry and the key, then the value. `heads` points at each owner's newest entry, so writing only appends,
 * the newest value wins, and nothing is decoded until it is asked for.
 */
export class AttributeArea {
  bytes: Uint8Array = new Uint8Array(256);
  length = 1;
  /** By solvable id less `firstSolvable`. */
  heads: Int32Array = new Int32Array(16);
  /** By negated handle. */
  structHeads: Int32Array = new Int32Array(4);
  structCount = 2;
  /** Directories of file lists, each with its final slash. */
  readonly dirs: StringTable = new StringTable();
  hasFiles = false;
  /** The keys that have id arrays here, so that a rare one need not be looked for in every solvable. */
  idArrayKeys: number[] = [];
  /** Set while the area is a stub: the keys that loading it would bring. */
  stubKeys: number[] | undefined;
  /** After a snapshot: a small copy that answers for a plan, until something makes the area itself load. */
  digest: AttributeArea | undefined;
  firstSolvable: number;

  constructor(firstSolvable: number) {
    this.firstSolvable = firstSolvable;
  }

  /** The offset of the owner's newest entry, or 0. */
  head(handle: number): number {
    if (handle < 0) return this.structHeads[-handle];
    const index = handle - this.firstSolvable;
    return index >= 0 && index < this.heads.length ? this.heads[index] : 0;
  }

  /** A new structure, to fill and then pass to {@link addStruct}. */
  newHandle(): number {
    if (this.structCount >= this.structHeads.length)
      this.structHeads = growInts(this.structHeads, this.structCount + 1);
    return -this.structCount++;
  }

  /** Hides the key's value, here and in older areas. */
  unset(handle: number, key: number): void {
    this.begin(handle, key, ENTRY_DELETED, 0);
  }

  setVoid(handle: number, key: number): void {
    this.begin(handle, key, ENTRY_VOID, 0);
  }

  setId(handle: number, key: number, id: number): void {
    this.begin(handle, key, ENTRY_ID, 0);
    this.writeId(id);
  }

  /** `value` is a whole number from 0 to 2^53 - 1. */
  setNum(handle: number, key: number, value: number): void {
    this.begin(handle, key, ENTRY_NUM, 0);
    this.writeNumber(value);
  }

  setStr(handle: number, key: number, text: string): void {
    const bytes = encodeUtf8(text);
    this.setStrBytes(handle, key, bytes, 0, bytes.length);
  }

  /** The bytes must be UTF-8. */
  setStrBytes(handle: number, key: number, source: Uint8Array, start: number, end: number): void {
    this.begin(handle, key, ENTRY_STR, end - start);
    this.writeBytes(source, start, end);
  }

  setBinary(handle: number, key: number, value: Uint8Array): void {
    this.begin(handle, key, ENTRY_BINARY, value.length);
    this.writeBytes(value, 0, value.length);
  }

  /** Stores a digest given in hex. Returns false, storing nothing, if it is not hex of the right length. */
  setChecksumHex(
    handle: number,
    key: number,
    type: ChecksumType,
    source: Uint8Array,
    start: number,
    end: number,
  ): boolean {
    const typeIndex = CHECKSUM_TYPES.indexOf(type);
    const size = CHECKSUM_LENGTHS[typeIndex];
    if (end - start !== size * 2) return false;
    const entry = this.length;
    const previous = this.head(handle);
    this.begin(handle, key, ENTRY_CHECKSUM, size);
    const bytes = this.bytes;
    let to = this.length;
    let invalid = 0;
    bytes[to++] = typeIndex;
    for (let at = start; at < end; at += 2) {
      const value = (HEX_VALUES[source[at]] << 4) | HEX_VALUES[source[at + 1]];
      invalid |= value;
      bytes[to++] = value;
    }
    this.length = invalid < 0 ? entry : to;
    if (invalid < 0) this.setHead(handle, previous);
    return invalid >= 0;
  }

  /** Stores the digest that begins at `start`. */
  setChecksumBytes(handle: number, key: number, type: ChecksumType, source: Uint8Array, start: number): void {
    const typeIndex = CHECKSUM_TYPES.indexOf(type);
    const end = start + CHECKSUM_LENGTHS[typeIndex];
    this.begin(handle, key, ENTRY_CHECKSUM, end - start);
    const bytes = this.bytes;
    let to = this.length;
    bytes[to++] = typeIndex;
    for (let at = start; at < end; at++) bytes[to++] = source[at];
    this.length = to;
  }

  /** As {@link setChecksumHex}, from a string. */
  setChecksum(handle: number, key: number, type: ChecksumType, hex: string): boolean {
    const bytes = encodeUtf8(hex);
    return this.setChecksumHex(handle, key, type, bytes, 0, bytes.length);
  }

  addId(handle: number, key: number, id: number): void {
    if (!this.idArrayKeys.includes(key)) this.idArrayKeys.push(key);
    this.begin(handle, key, ENTRY_ID_ITEM, 0);
    this.writeId(id);
  }

  addFile(handle: number, key: number, path: string): void {
    const bytes = encodeUtf8(path);
    this.addFileBytes(handle, key, bytes, 0, bytes.length);
  }

  /** Adds a whole path to a file list. */
  addFileBytes(handle: number, key: number, source: Uint8Array, start: number, end: number): void {
    let base = end;
    while (base > start && source[base - 1] !== SLASH) base--;
    this.addFileInDir(handle, key, this.dirs.internBytes(source, start, base), source, base, end);
  }

  /** Adds a base name under `dir`, an id of {@link dirs}. */
  addFileInDir(handle: number, key: number, dir: number, source: Uint8Array, start: number, end: number): void {
    this.hasFiles = true;
    this.begin(handle, key, ENTRY_FILE, end - start);
    this.writeNumber(dir);
    this.writeBytes(source, start, end);
  }

  addDiskUsage(handle: number, key: number, directory: string, kib: number, files: number): void {
    this.begin(handle, key, ENTRY_DISK_USAGE, 0);
    this.writeNumber(this.dirs.intern(directory));
    this.writeNumber(kib);
    this.writeNumber(files);
  }

  addStruct(handle: number, key: number, struct: number): void {
    this.begin(handle, key, ENTRY_STRUCT, 0);
    this.writeNumber(-struct);
  }

  private setHead(handle: number, offset: number): void {
    if (handle < 0) {
      this.structHeads[-handle] = offset;
      return;
    }
    const index = handle - this.firstSolvable;
    if (index < 0) throw invalidArgument("The solvable does not belong to this repository");
    if (index >= this.heads.length) this.heads = growInts(this.heads, index + 1);
    this.heads[index] = offset;
  }

  private begin(handle: number, key: number, type: number, valueSize: number): void {
    const entry = this.length;
    const needed = entry + ENTRY_ROOM + valueSize;
    if (needed > this.bytes.length) this.bytes = growBytes(this.bytes, needed);
    const previous = this.head(handle);
    this.setHead(handle, entry);
    this.bytes[this.length++] = type;
    this.writeNumber(previous === 0 ? 0 : entry - previous);
    this.writeNumber(key);
  }

  private writeId(id: number): void {
    this.writeNumber(id < 0 ? -id * 2 + 1 : id * 2);
  }

  private writeNumber(value: number): void {
    const bytes = this.bytes;
    let rest = value;
    let to = this.length;
    while (rest > 127) {
      bytes[to++] = (rest & 127) | 128;
      rest = rest <= 0x7fffffff ? rest >> 7 : Math.floor(rest / 128);
    }
    bytes[to++] = rest;
    this.length = to;
  }

  private writeBytes(source: Uint8Array, start: number, end: number): void {
    this.writeNumber(end - start);
    const bytes = this.bytes;
    let to = this.length;
    this.length = to + end - start;
    // A view costs about as much as copying this many bytes by hand.
    if (end - start > 96) bytes.set(source.subarray(start, end), to);
    else for (let at = start; at < end; at++) bytes[to++] = source[at];
  }
}
