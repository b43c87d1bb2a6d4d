import { viewOf } from "../common/binary.js";
import { decodeUtf8OrLatin1 } from "../common/text.js";
import type { DatabaseFile, DatabaseRecord } from "./database-file.js";
import { committedPages } from "./write-ahead-log.js";

const FILE_HEADER = 100;
const SCHEMA_PAGE = 1;
const INTERIOR_PAGE = 5;
const LEAF_PAGE = 13;
const UTF8 = 1;
/** The bytes that a value takes, for the types below those of blobs and texts. */
const FIXED_SIZES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];

type Value = number | string | Uint8Array | undefined;

export interface Row {
  readonly id: number;
  readonly values: readonly Value[];
  readonly offset: number;
}

/** Reads SQLite's variable-length numbers. Past the end it gives NaN, which fails every check of a range. */
class Cursor {
  at: number;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array, at: number) {
    this.bytes = bytes;
    this.at = at;
  }

  next(): number {
    let value = 0;
    for (let count = 0; count < 8; count++) {
      if (this.at >= this.bytes.length) return Number.NaN;
      const byte = this.bytes[this.at++];
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
    return value * 256 + this.bytes[this.at++];
  }
}

/** Only what the tables of rpm and dnf hold is decoded: whole numbers that are not negative, text and blobs. */
function decodeValue(type: number, bytes: Uint8Array): Value {
  if (type >= FIXED_SIZES.length) return type % 2 === 0 ? bytes : decodeUtf8OrLatin1(bytes);
  if (type === 8 || type === 9) return type - 8;
  return type >= 1 && type <= 6 ? bytes.reduce((value, byte) => value * 256 + byte, 0) : undefined;
}

/** Walks the tables of a SQLite file: B-trees whose leaves hold rows, with the end of a long row in a chain of pages. */
class Tables {
  private readonly file: DatabaseFile;
  private readonly pageSize: number;
  private readonly usable: number;
  private readonly logged: ReadonlyMap<number, Uint8Array>;

  constructor(file: DatabaseFile, log: Uint8Array | undefined) {
    const header = file.view(0, FILE_HEADER);
    this.file = file;
    this.pageSize = file.pageSize(header.getUint16(16) === 1 ? 65536 : header.getUint16(16), 16);
    this.usable = this.pageSize - header.getUint8(20);
    this.logged = log === undefined ? new Map() : committedPages(log, this.pageSize, file.reporter);
    if (header.getUint32(56) > UTF8) throw file.reporter.error("UNSUPPORTED", "the database's text is not UTF-8");
  }

  *rows(root: number): Generator<Row> {
    const waiting = [root];
    for (let number = waiting.pop(); number !== undefined; number = waiting.pop()) {
      const page = this.page(number);
      const view = viewOf(page);
      const offset = (number - 1) * this.pageSize;
      const start = number === SCHEMA_PAGE ? FILE_HEADER : 0;
      const type = page[start];
      const pointers = start + (type === LEAF_PAGE ? 8 : 12);
      const pointersEnd = pointers + view.getUint16(start + 3) * 2;
      if ((type !== LEAF_PAGE && type !== INTERIOR_PAGE) || pointersEnd > page.length) {
        throw this.file.damaged(`page ${number} is not part of a table`, offset);
      }
      if (type === INTERIOR_PAGE) waiting.push(view.getUint32(start + 8));
      let room = page.length - pointersEnd;
      for (let at = pointers; at < pointersEnd; at += 2) {
        const cell = view.getUint16(at);
        if (cell < pointersEnd || cell + 4 > page.length || room < 0) {
          throw this.file.damaged("a row lies outside its page", offset + at);
        }
        const cursor = new Cursor(page, cell);
        if (type === INTERIOR_PAGE) waiting.push(view.getUint32(cell));
        else yield this.row(page, cursor, offset + cell);
        room -= cursor.at - cell;
      }
    }
  }

  private page(number: number): Uint8Array {
    if (number === 0) throw this.file.damaged("a link leads to page 0", 0);
    const offset = (number - 1) * this.pageSize;
    this.file.claim(number, offset);
    return (this.logged.get(number) ?? this.file.slice(offset, this.pageSize)).subarray(0, this.usable);
  }

  /** How much of a row of this size lies in its leaf. */
  private localSize(size: number): number {
    const most = this.usable - 35;
    if (size <= most) return size;
    const least = Math.floor(((this.usable - 12) * 32) / 255) - 23;
    const filling = least + ((size - least) % (this.usable - 4));
    return filling <= most ? filling : least;
  }

  private row(page: Uint8Array, cursor: Cursor, offset: number): Row {
    const size = cursor.next();
    const id = cursor.next();
    const local = this.localSize(size);
    const start = cursor.at;
    cursor.at += local;
    if (!(id <= Number.MAX_SAFE_INTEGER && cursor.at + (local < size ? 4 : 0) <= page.length)) {
      throw this.file.damaged("a row lies outside its page", offset);
    }
    if (local === size) return { id, values: this.values(page.subarray(start, cursor.at), offset), offset };
    // The pages are found first, so that a damaged size allocates nothing.
    const pieces = [page.subarray(start, cursor.at)];
    let next = viewOf(page).getUint32(cursor.at);
    for (let found = local; found < size; found += this.usable - 4) {
      if (next === 0) throw this.file.damaged("a record's chain of pages is broken", offset);
      const overflow = this.page(next);
      pieces.push(overflow.subarray(4, 4 + size - found));
      next = viewOf(overflow).getUint32(0);
    }
    const payload = new Uint8Array(size);
    let filled = 0;
    for (const piece of pieces) {
      payload.set(piece, filled);
      filled += piece.length;
    }
    return { id, values: this.values(payload, offset), offset };
  }

  private values(payload: Uint8Array, offset: number): Value[] {
    const types = new Cursor(payload, 0);
    const typesEnd = types.next();
    const values: Value[] = [];
    for (let at = typesEnd; types.at < typesEnd; ) {
      const type = types.next();
      const end = at + (FIXED_SIZES[type] ?? Math.floor((type - FIXED_SIZES.length) / 2));
      if (!(end <= payload.length)) throw this.file.damaged("a value reaches past its row", offset);
      values.push(decodeValue(type, payload.subarray(at, end)));
      at = end;
    }
    return values;
  }
}

/**
 * Opens a SQLite file, with the transactions that are only in the write-ahead log. The result gives the rows of a table,
 * once, or undefined if there is no such table.
 */
export function openSqlite(
  file: DatabaseFile,
  log: Uint8Array | undefined,
): (table: string) => Iterable<Row> | undefined {
  const tables = new Tables(file, log);
  const schema = [...tables.rows(SCHEMA_PAGE)].map(({ values: [kind, name, , root] }) => ({ kind, name, root }));
  return (table) => {
    const root = schema.find(({ kind, name }) => kind === "table" && name === table)?.root;
    return typeof root === "number" ? tables.rows(root) : undefined;
  };
}

/** The records of the sqlite layout. */
export function sqliteRecords(file: DatabaseFile, log: Uint8Array | undefined): DatabaseRecord[] {
  const rows = openSqlite(file, log)("Packages");
  if (rows === undefined) {
    throw file.reporter.error("WRONG_FORMAT", "this SQLite file is not an rpm database: it has no table Packages");
  }
  return Array.from(rows, ({ id, values: [, blob], offset }) => {
    if (!(blob instanceof Uint8Array)) throw file.damaged(`package ${id} has no header`, offset);
    return { number: id, blob, offset };
  });
}
