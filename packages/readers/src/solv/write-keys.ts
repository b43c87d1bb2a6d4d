import { DEP_LISTS, KEY_NAME, KEY_PROVIDES, knownId, type StringTable } from "@solvkit/core/internal";
import { STORAGE_IN_CORE, STORAGE_SOLVABLE, STORAGE_VERTICAL, TYPE_PREFIX, type ValueType } from "./format.js";
import { SolvOutput } from "./solv-output.js";
import type { IdNumbering } from "./write-ids.js";

/** Bulky values that solving does not need, which libsolv then leaves on disk until they are asked for. */
const VERTICAL_NAMES =
  /^solvable:((authors|description|message(del|ins)|eula)(:.+)?|summary:.+|diskusage|filelist|checksum|(pkg|hdr|leadsig)id|changelog:(author|text)|signaturedata)$/;
const VERTICAL_TYPES = /^(str|binary|dirstrarray|dirnumnumarray|md5|sha\d+)$/;
const KEY_DATABASE_ID = knownId("rpm:dbid");

/** A key of the file being written. */
export interface OutputKey {
  readonly number: number;
  readonly name: number;
  readonly type: ValueType;
  readonly storage: number;
  /** The area of a vertical key. */
  readonly vertical: SolvOutput | undefined;
  /** For a dependency key: the entries of its lists, and one for each list. */
  size: number;
}

interface SchemaNode {
  number: number;
  /** By the number of the next key. */
  readonly next: (SchemaNode | undefined)[];
}

/** The keys and schemata of the file being written, numbered as they first occur. */
export class KeyTable {
  readonly keys: OutputKey[] = [];
  private readonly byName: (OutputKey[] | undefined)[] = [];
  private readonly schemata: number[][] = [];
  private readonly emptySchema: SchemaNode = { number: 0, next: [] };
  private readonly strings: StringTable;
  private readonly ids: IdNumbering;

  constructor(strings: StringTable, ids: IdNumbering) {
    this.strings = strings;
    this.ids = ids;
  }

  /** Counting schema 0. */
  get schemaCount(): number {
    return this.schemata.length + 1;
  }

  key(name: number, type: ValueType): OutputKey {
    const namesakes = this.byName[name];
    if (namesakes) for (const key of namesakes) if (key.type === type) return key;
    const isCore = (name >= KEY_NAME && name < KEY_PROVIDES + DEP_LISTS) || name === KEY_DATABASE_ID;
    const isVertical = VERTICAL_TYPES.test(type) && VERTICAL_NAMES.test(this.strings.text(name));
    const storage = isCore ? STORAGE_SOLVABLE : isVertical ? STORAGE_VERTICAL : STORAGE_IN_CORE;
    const vertical = isVertical ? new SolvOutput() : undefined;
    const key = { number: this.keys.length + 1, name, type, storage, vertical, size: 0 };
    this.keys.push(key);
    this.byName[name] = [...(namesakes ?? []), key];
    this.ids.use(name);
    this.ids.useText(TYPE_PREFIX + type);
    return key;
  }

  schema(keys: readonly OutputKey[]): number {
    let node = this.emptySchema;
    for (const key of keys) {
      node = node.next[key.number] ??= { number: 0, next: [] };
    }
    if (node.number === 0 && keys.length > 0) node.number = this.schemata.push(keys.map((key) => key.number));
    return node.number;
  }

  /** Writes the sections of keys and schemata. */
  write(out: SolvOutput): void {
    for (const { name, type, storage, vertical, size } of this.keys) {
      out.varint(this.ids.use(name));
      out.varint(this.ids.useText(TYPE_PREFIX + type));
      out.varint(vertical?.length ?? size);
      out.varint(storage);
    }
    out.varint(this.schemata.reduce((sum, schema) => sum + schema.length + 1, 1));
    for (const schema of this.schemata) out.idList(schema);
  }
}
