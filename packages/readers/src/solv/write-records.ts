import {
  type AttributeArea,
  CHECKSUM_LENGTHS,
  CHECKSUM_TYPES,
  DEP_LISTS,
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
  ENTRY_VOID,
  EntryCursor,
  invalidArgument,
  KEY_NAME,
  KEY_PROVIDES,
  knownId,
  META_HANDLE,
  type Store,
} from "@solvkit/core/internal";
import { MAX_NESTING, type ValueType } from "./format.js";
import { newestValues, type PackedValue } from "./newest-values.js";
import { SolvOutput } from "./solv-output.js";
import { DirectoryNumbering } from "./write-directories.js";
import { IdNumbering, writeCString } from "./write-ids.js";
import { KeyTable, type OutputKey } from "./write-keys.js";

const KEY_SOLVABLES = knownId("repository:solvables");

const TYPE_OF_ENTRY: Readonly<Record<number, ValueType>> = {
  [ENTRY_DELETED]: "deleted",
  [ENTRY_VOID]: "void",
  [ENTRY_ID]: "id",
  [ENTRY_NUM]: "num",
  [ENTRY_STR]: "str",
  [ENTRY_BINARY]: "binary",
  [ENTRY_ID_ITEM]: "idarray",
  [ENTRY_FILE]: "dirstrarray",
  [ENTRY_DISK_USAGE]: "dirnumnumarray",
  [ENTRY_STRUCT]: "flexarray",
};

/** What goes into a file. */
export interface SolvContent {
  readonly store: Store;
  readonly solvables: readonly number[];
  /** Oldest first. */
  readonly areas: readonly AttributeArea[];
  /** An extension has no names, versions or dependencies, and records what was unset. */
  readonly isExtension: boolean;
  /** Chooses among the keys of solvables and of the repository. */
  readonly includes: (key: number) => boolean;
}

/**
 * Encodes the records. It goes over them twice: the first time to learn which strings and directories they use,
 * and the second with the numbers that those were given.
 */
export class RecordWriter {
  readonly ids: IdNumbering;
  readonly directories: DirectoryNumbering;
  readonly keys: KeyTable;
  readonly records = new SolvOutput();
  /** The longest stretch from one entry of a top-level array to the next. libsolv's read buffer has this size. */
  largestPiece = 0;
  private readonly content: SolvContent;
  /** The keys of the columns and dependency lists to write. */
  private readonly coreNames: readonly number[];
  private isDraft = true;
  private pieceStart = 0;

  constructor(content: SolvContent) {
    this.content = content;
    this.ids = new IdNumbering(content.store);
    this.directories = new DirectoryNumbering(this.ids);
    this.keys = new KeyTable(content.store.strings, this.ids);
    const coreCount = content.isExtension ? 0 : KEY_PROVIDES + DEP_LISTS - KEY_NAME;
    this.coreNames = Array.from({ length: coreCount }, (_, index) => KEY_NAME + index).filter(content.includes);
  }

  write(): void {
    this.writeRoot();
    // libsolv wants more strings than keys.
    this.ids.assign(this.keys.keys.length + 2);
    this.directories.assign();
    this.isDraft = false;
    // Growing step by step would copy everything twice, and room that stays unused is never touched.
    this.records.reserve(this.content.areas.reduce((sum, area) => sum + area.length, 2 * this.records.length));
    this.records.length = this.largestPiece = this.pieceStart = 0;
    for (const key of this.keys.keys) {
      key.size = 0;
      if (key.vertical) key.vertical.length = 0;
    }
    this.writeRoot();
  }

  private writeRoot(): void {
    const { solvables } = this.content;
    const values = this.valuesOf(META_HANDLE).filter(({ name }) => name !== KEY_SOLVABLES);
    const keys = values.map((value) => this.keyOf(value));
    if (solvables.length > 0) keys.push(this.keys.key(KEY_SOLVABLES, "flexarray"));
    this.records.varint(this.keys.schema(keys));
    this.writeValues(values, keys, 0, 0);
    if (solvables.length > 0) this.records.varint(solvables.length);
    for (const p of solvables) this.writeSolvable(p);
    this.endPiece();
  }

  private endPiece(): void {
    this.largestPiece = Math.max(this.largestPiece, this.records.length - this.pieceStart);
    this.pieceStart = this.records.length;
  }

  private writeSolvable(p: number): void {
    this.endPiece();
    const { records, ids } = this;
    const { solvables } = this.content.store;
    const columns = [solvables.name[p], solvables.arch[p], solvables.evr[p], solvables.vendor[p]];
    const keys: OutputKey[] = [];
    for (const name of this.coreNames) {
      const isSet = name < KEY_PROVIDES ? columns[name - KEY_NAME] : solvables.depStart(p, name - KEY_PROVIDES);
      if (isSet !== 0) keys.push(this.keys.key(name, name < KEY_PROVIDES ? "id" : "idarray"));
    }
    const coreCount = keys.length;
    const values = this.valuesOf(p);
    for (const value of values) keys.push(this.keyOf(value));
    if (!this.isDraft) records.varint(this.keys.schema(keys));
    const deps = solvables.deps.items;
    for (let index = 0; index < coreCount; index++) {
      const key = keys[index];
      if (key.name < KEY_PROVIDES) {
        records.varint(ids.use(columns[key.name - KEY_NAME]));
        continue;
      }
      // Plain lists keep their order, which differences would not.
      const start = solvables.depStart(p, key.name - KEY_PROVIDES);
      let at = start;
      do records.element(ids.use(deps[at]), deps[at] !== 0 && deps[at + 1] !== 0);
      while (deps[at] !== 0 && deps[++at] !== 0);
      key.size += at - start + 1;
    }
    this.writeValues(values, keys, coreCount, 1);
  }

  private valuesOf(handle: number): PackedValue[] {
    const { areas, includes, isExtension } = this.content;
    return newestValues(areas, handle).filter(
      ({ name, entryType }) => includes(name) && (isExtension || entryType !== ENTRY_DELETED),
    );
  }

  private keyOf({ name, entryType, area, places }: PackedValue): OutputKey {
    const type = entryType === ENTRY_CHECKSUM ? CHECKSUM_TYPES[area.bytes[places[0]]] : TYPE_OF_ENTRY[entryType];
    return this.keys.key(name, type);
  }

  /** The key of `values[0]` is `keys[firstKey]`. */
  private writeValues(values: readonly PackedValue[], keys: OutputKey[], firstKey: number, depth: number): void {
    for (let index = 0; index < values.length; index++) {
      const { vertical } = keys[firstKey + index];
      const start = vertical?.length ?? 0;
      this.writeValue(values[index], vertical ?? this.records, depth);
      if (vertical === undefined) continue;
      this.records.varint(start);
      this.records.varint(vertical.length - start);
    }
  }

  private writeValue({ entryType, area, places }: PackedValue, out: SolvOutput, depth: number): void {
    if (this.isDraft && entryType >= ENTRY_NUM && entryType <= ENTRY_CHECKSUM) return;
    const cursor = new EntryCursor(area, 0);
    if (entryType === ENTRY_STRUCT) out.varint(places.length);
    for (let index = places.length - 1; index >= 0; index--) {
      const more = index > 0;
      cursor.at = places[index];
      if (entryType === ENTRY_ID) out.varint(this.ids.use(cursor.readId()));
      else if (entryType === ENTRY_ID_ITEM) out.element(this.ids.use(cursor.readId()), more);
      else if (entryType === ENTRY_NUM) out.varint(cursor.readNumber());
      else if (entryType === ENTRY_STRUCT) this.writeStruct(area, -cursor.readNumber(), depth + 1);
      else if (entryType === ENTRY_DISK_USAGE) {
        out.varint(this.directories.use(area, cursor.readNumber()));
        out.varint(cursor.readNumber());
        out.element(cursor.readNumber(), more);
      } else if (entryType === ENTRY_STR || entryType === ENTRY_FILE) {
        if (entryType === ENTRY_FILE) out.element(this.directories.use(area, cursor.readNumber()), more);
        const length = cursor.readNumber();
        if (!this.isDraft) writeCString(out, area.bytes, cursor.at, cursor.at + length);
      } else if (entryType === ENTRY_BINARY || entryType === ENTRY_CHECKSUM) {
        const number = cursor.readNumber();
        if (entryType === ENTRY_BINARY) out.varint(number);
        out.append(area.bytes, cursor.at, cursor.at + (entryType === ENTRY_BINARY ? number : CHECKSUM_LENGTHS[number]));
      }
    }
  }

  private writeStruct(area: AttributeArea, handle: number, depth: number): void {
    if (depth > MAX_NESTING)
      throw invalidArgument(`A .solv file cannot hold arrays that nest deeper than ${MAX_NESTING}`);
    if (depth === 1) this.endPiece();
    const values = newestValues([area], handle).filter(({ entryType }) => entryType !== ENTRY_DELETED);
    const keys = values.map((value) => this.keyOf(value));
    if (!this.isDraft) this.records.varint(this.keys.schema(keys));
    this.writeValues(values, keys, 0, depth);
  }
}
