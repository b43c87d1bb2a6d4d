import type { ChecksumType } from "@solvkit/core";
import {
  type AttributeArea,
  CHECKSUM_LENGTHS,
  CHECKSUM_TYPES,
  DEP_LISTS,
  FILE_MARKER,
  ID_EMPTY,
  IntList,
  KEY_NAME,
  knownId,
  META_HANDLE,
  PREREQ_MARKER,
  PROVIDES,
  REQUIRES,
} from "@solvkit/core/internal";
import type { Load } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { MAX_NESTING, STORAGE_ID_BLOCK, STORAGE_VERTICAL } from "./format.js";
import type { DirectoryTree } from "./read-directories.js";
import { toUtf8 } from "./read-ids.js";
import type { SolvKey } from "./read-keys.js";
import type { SolvInput } from "./solv-input.js";

const KEY_SOLVABLES = knownId("repository:solvables");

/** What the records of a file refer to. */
export interface SolvTables {
  readonly ids: Int32Array;
  readonly directories: DirectoryTree;
  readonly schemata: readonly (readonly SolvKey[])[];
  readonly records: SolvInput;
  readonly vertical: SolvInput;
  readonly idBlock: SolvInput;
  readonly solvableCount: number;
  /** The most bytes that the values may take once they are unpacked. */
  readonly maxSize: number;
}

/** Turns a file's records into solvables and attributes. */
export class RecordReader {
  private readonly load: Load;
  private readonly area: AttributeArea;
  private readonly tables: SolvTables;
  private readonly records: SolvInput;
  private readonly extended: readonly number[] | undefined;
  private readonly list = new IntList();
  private solvablesRead = 0;
  private valuesRead = 0;

  /** With `extended`, the file's records are those solvables and not new ones. */
  constructor(load: Load, tables: SolvTables, extended: readonly number[] | undefined) {
    this.load = load;
    this.area = load.area;
    this.tables = tables;
    this.records = tables.records;
    this.extended = extended;
  }

  read(): void {
    const { records, idBlock, solvableCount } = this.tables;
    this.readRecord(this.readSchema(), META_HANDLE, 0);
    if (this.solvablesRead !== solvableCount) throw records.error("the solvables that the header counts are missing");
    if (records.at !== records.end) throw records.error("there is data after the last record");
    if (idBlock.at !== idBlock.end) throw idBlock.error("there are id lists that no record uses");
  }

  private readSchema(): readonly SolvKey[] {
    const number = this.records.varint();
    const schema = this.tables.schemata[number];
    if (schema === undefined) throw this.records.error(`there is no schema ${number}`);
    return schema;
  }

  private readRecord(schema: readonly SolvKey[], handle: number, depth: number): void {
    for (let index = 0; index < schema.length; index++) {
      const key = schema[index];
      // Values can take no bytes or share them, so the file's size does not bound the work.
      if (this.area.length + this.valuesRead++ > this.tables.maxSize) throw this.tooLarge();
      if (key.isCore && handle > 0) this.readCoreValue(key, handle);
      else if (key.storage === STORAGE_VERTICAL) this.readVerticalValue(key, handle);
      else if (key.type === "flexarray" || key.type === "fixarray") this.readArray(key, handle, depth + 1);
      else this.readValue(this.records, key, handle);
    }
  }

  private readArray(key: SolvKey, handle: number, depth: number): void {
    const { records, area } = this;
    if (depth > MAX_NESTING) throw records.error(`arrays nest deeper than ${MAX_NESTING}`, "LIMIT_EXCEEDED");
    const count = records.varint();
    const holdsSolvables = depth === 1 && key.name === KEY_SOLVABLES;
    if (holdsSolvables && this.solvablesRead + count !== this.tables.solvableCount) {
      throw records.error(`there are ${count} solvables, but the header counts ${this.tables.solvableCount}`);
    }
    if (count * 8 > this.tables.maxSize) throw this.tooLarge();
    const shared = key.type === "fixarray" && count > 0 ? this.readSchema() : undefined;
    if (shared?.length === 0) throw records.error("an array of fixed structures has no keys");
    for (let index = 0; index < count; index++) {
      const schema = shared ?? this.readSchema();
      if (holdsSolvables) this.readSolvable(schema);
      else {
        const struct = area.newHandle();
        area.addStruct(handle, key.name, struct);
        this.readRecord(schema, struct, depth);
      }
    }
  }

  private readSolvable(schema: readonly SolvKey[]): void {
    const { writer, store, options } = this.load;
    if (this.solvablesRead % 4096 === 0) options.signal?.throwIfAborted();
    const p = this.extended ? this.extended[this.solvablesRead] : writer.beginSolvable();
    this.solvablesRead++;
    this.readRecord(schema, p, 1);
    if (this.extended) return;
    if (store.solvables.name[p] === 0) throw this.records.error(`solvable ${this.solvablesRead} has no name`);
    store.solvables.evr[p] ||= ID_EMPTY;
  }

  private readCoreValue(key: SolvKey, p: number): void {
    const { solvables } = this.load.store;
    if (key.list < 0) {
      const index = key.name - KEY_NAME;
      const column =
        index === 0 ? solvables.name : index === 1 ? solvables.arch : index === 2 ? solvables.evr : solvables.vendor;
      if (key.type !== "id" && key.type !== "constantid") throw this.wrongType(key);
      const id = this.poolId(key.type === "id" ? this.records.varint() : key.size, this.records);
      if (id < 0) throw this.wrongType(key);
      if (!this.extended) column[p] = id;
      else if (column[p] !== id) throw this.records.error(`record ${this.solvablesRead} describes another solvable`);
      return;
    }
    if (key.type !== "idarray" && key.type !== "relidarray") throw this.wrongType(key);
    if (this.extended) {
      this.load.writer.setDepList(p, key.list, [...this.readIdList(this.records, key)]);
      return;
    }
    const { deps } = solvables;
    const start = deps.length;
    this.appendIdList(this.records, key, deps);
    if (deps.length === start) return;
    deps.push(0);
    solvables.depStarts[p * DEP_LISTS + key.list] = start;
  }

  private readVerticalValue(key: SolvKey, handle: number): void {
    const { records, vertical } = this.tables;
    const offset = records.varint();
    const length = records.varint();
    if (length === 0 || key.isSkipped) return;
    if (offset + length > key.size) throw records.error("a value lies outside the vertical data of its key");
    vertical.at = key.start + offset;
    vertical.end = vertical.at + length;
    this.readValue(vertical, key, handle);
  }

  private readValue(input: SolvInput, key: SolvKey, handle: number): void {
    const area = this.area;
    const { directories, maxSize } = this.tables;
    switch (key.type) {
      case "id":
      case "constantid": {
        const id = this.poolId(key.type === "id" ? input.varint() : key.size, input);
        if (id !== 0) area.setId(handle, key.name, id);
        break;
      }
      case "str":
        if (key.isSkipped) input.skipString();
        else this.readText(input, key, handle, 0);
        break;
      case "num":
        this.setNumber(key, handle, input.varint() * key.unit);
        break;
      case "constant":
        area.setNum(handle, key.name, key.size);
        break;
      case "void":
        area.setVoid(handle, key.name);
        break;
      case "dirstrarray":
        do this.readText(input, key, handle, directories.pathId(input.element(), input, maxSize));
        while (input.more);
        break;
      case "idarray":
      case "relidarray":
        for (const id of this.readIdList(input, key)) area.addId(handle, key.name, id);
        break;
      case "dirnumnumarray":
        do {
          const directory = directories.text(input.varint(), input, maxSize);
          const kib = input.varint();
          const files = input.element();
          if (Math.max(kib, files) >= 2 ** 53) throw input.error("a disk usage is out of range");
          this.valuesRead += directory.length;
          if (this.valuesRead > maxSize) throw this.tooLarge();
          area.addDiskUsage(handle, key.name, directory, kib, files);
        } while (input.more);
        break;
      case "dir": {
        area.setStr(handle, key.name, directories.text(input.varint(), input, maxSize));
        break;
      }
      case "binary":
        area.setBinary(handle, key.name, input.take(input.varint()));
        break;
      case "deleted":
        area.unset(handle, key.name);
        break;
      default:
        this.readChecksum(input, key, handle);
    }
  }

  /** A string, or with `directory` the base name of a file. */
  private readText(input: SolvInput, key: SolvKey, handle: number, directory: number): void {
    let { bytes, at: start } = input;
    let end = input.skipString();
    if (!input.ascii) {
      bytes = toUtf8(bytes, start, end);
      start = 0;
      end = bytes.length;
    }
    if (directory === 0) this.area.setStrBytes(handle, key.name, bytes, start, end);
    else this.area.addFileInDir(handle, key.name, directory, bytes, start, end);
  }

  private readChecksum(input: SolvInput, key: SolvKey, handle: number): void {
    const type = key.type as ChecksumType;
    const size = CHECKSUM_LENGTHS[CHECKSUM_TYPES.indexOf(type)];
    this.area.setChecksumBytes(handle, key.name, type, input.bytes, input.skip(size));
  }

  private setNumber(key: SolvKey, handle: number, value: number): void {
    if (value <= Number.MAX_SAFE_INTEGER) this.area.setNum(handle, key.name, value);
    else this.load.warn(`${this.nameOf(key)} is above 2^53 and is left out`, { offset: this.records.at });
  }

  private readIdList(input: SolvInput, key: SolvKey): Int32Array {
    this.list.length = 0;
    this.appendIdList(input, key, this.list);
    return this.list.view();
  }

  private appendIdList(records: SolvInput, key: SolvKey, list: IntList): void {
    const isBlock = key.storage === STORAGE_ID_BLOCK;
    const isRelative = key.type === "relidarray";
    const input = isBlock ? this.tables.idBlock : records;
    let id = 0;
    do {
      const value = input.element();
      if (isRelative && value === 0) {
        id = 0;
        if (input.more && key.list === REQUIRES) list.push(PREREQ_MARKER);
        if (input.more && key.list === PROVIDES) list.push(FILE_MARKER);
        continue;
      }
      if (isRelative) id += value - 1;
      else if (isBlock && value < 2 * id) id += value % 2 === 0 ? value / 2 : -(value + 1) / 2;
      else id = value;
      if (id !== 0) list.push(this.poolId(id, input));
    } while (input.more);
  }

  private poolId(id: number, input: SolvInput): number {
    const { ids } = this.tables;
    if (id >= ids.length) throw input.error(`there is no string or relation ${id}`);
    return ids[id];
  }

  private nameOf(key: SolvKey): string {
    return quote(this.load.store.strings.text(key.name));
  }

  private wrongType(key: SolvKey): Error {
    return this.records.error(`${this.nameOf(key)} has a value of the wrong type`);
  }

  private tooLarge(): Error {
    return this.records.error(`the attributes unpack to more than ${this.tables.maxSize} bytes`, "LIMIT_EXCEEDED");
  }
}
