import { AttributeArea } from "../attributes/area.js";
import { digestOf } from "../attributes/digest.js";
import { KNOWN_STRINGS } from "../attributes/known-ids.js";
import { IntList } from "../columns/int-list.js";
import { DEP_LISTS } from "../columns/solvable-table.js";
import type { StringTable } from "../columns/string-table.js";
import { decodeUtf8, encodeUtf8 } from "../columns/utf8.js";
import { SolvkitError } from "../errors.js";
import { resolvePlainRelations } from "./provides-builder.js";
import { ProvidesIndex } from "./provides-index.js";
import type { Distribution, Policy, PoolFlags } from "./settings.js";
import type { RepoRecord, Store } from "./store.js";

/** Changes whenever the columns or their meaning do. */
export const SNAPSHOT_VERSION = `3.${KNOWN_STRINGS.length}`;

interface AreaHeader {
  firstSolvable: number;
  hasFiles: boolean;
  idArrayKeys: number[];
  stubKeys: number[] | undefined;
}

/** A snapshot in two parts, each as pieces to write one after another. They are views of the pool, not copies. */
export interface SnapshotPieces {
  /** All that a plan needs. */
  readonly columns: Uint8Array[];
  /** Descriptions, file lists and the other attributes, which are read only when someone asks for one. */
  readonly attributes: Uint8Array[];
}

/** Comes first in `columns`, as JSON. Each column of a part is its length, its bytes, and padding to a multiple of four. */
interface Header {
  version: string;
  dist: Distribution;
  policy: Policy;
  flags: PoolFlags;
  archPolicy: string | undefined;
  installed: number;
  archs: readonly number[];
  searchedPaths: number[];
  repos: ((Omit<RepoRecord, "areas"> & { areas: AreaHeader[] }) | null)[];
}

type Column = Uint8Array | Int32Array;

const ENTRY_FIELDS = ["bytes", "length", "heads", "structHeads", "structCount"] as const;
type Entries = Pick<AttributeArea, (typeof ENTRY_FIELDS)[number]>;

function padding(size: number): number {
  return -size & 3;
}

function stringColumns(table: StringTable): Column[] {
  return [table.bytes.subarray(0, table.starts[table.count]), table.starts.subarray(0, table.count + 1), table.slots];
}

function entryColumns({ bytes, length, heads, structHeads, structCount }: AttributeArea): Column[] {
  return [
    bytes.subarray(0, length),
    heads.subarray(0, heads.findLastIndex((head) => head !== 0) + 1),
    structHeads.subarray(0, structCount),
  ];
}

function toPieces(columns: readonly Column[]): Uint8Array[] {
  return columns.flatMap(({ buffer, byteOffset, byteLength }) => {
    const pieces = [
      new Uint8Array(Int32Array.of(byteLength).buffer),
      new Uint8Array(buffer, byteOffset, byteLength),
      new Uint8Array(padding(byteLength)),
    ];
    return pieces.filter((piece) => piece.length > 0);
  });
}

export function writeSnapshot(store: Store): SnapshotPieces {
  const { index, solvables, rels } = store;
  const { name, evr, arch, vendor, repo, disabled, count } = solvables;
  const relOffsets = resolvePlainRelations(store);
  const columns = [
    ...stringColumns(store.strings),
    rels.cells.subarray(0, rels.count * 3),
    ...[name, evr, arch, vendor, repo, disabled].map((column) => column.subarray(0, count)),
    solvables.depStarts.subarray(0, count * DEP_LISTS),
    solvables.deps.view(),
    ...store.repos.flatMap(
      (record) =>
        record?.areas.flatMap((area) => {
          const digest = digestOf(area, record.end);
          return [...stringColumns(area.dirs), ...stringColumns(digest.dirs), ...entryColumns(digest)];
        }) ?? [],
    ),
    index.nameOffsets,
    index.data.view(),
    index.via,
    relOffsets,
  ];
  const describe = ({ firstSolvable, hasFiles, idArrayKeys, stubKeys }: AttributeArea): AreaHeader => ({
    firstSolvable,
    hasFiles,
    idArrayKeys,
    stubKeys,
  });
  const header: Header = {
    version: SNAPSHOT_VERSION,
    dist: store.dist,
    policy: store.policy,
    flags: store.flags,
    archPolicy: store.archs.text,
    installed: store.installed,
    archs: index.archs,
    searchedPaths: store.searchedPaths ?? [],
    repos: store.repos.map((record) => (record ? { ...record, areas: record.areas.map(describe) } : null)),
  };
  const attributes = store.repos.flatMap((record) => record?.areas.flatMap(entryColumns) ?? []);
  return { columns: toPieces([encodeUtf8(JSON.stringify(header)), ...columns]), attributes: toPieces(attributes) };
}

/** Hands out the columns of a part in order, as views. */
class ColumnReader {
  private readonly source: Uint8Array;
  private at = 0;

  constructor(source: Uint8Array) {
    this.source = source.byteOffset % 4 === 0 ? source : new Uint8Array(source);
  }

  bytes(): Uint8Array {
    const { buffer, byteOffset } = this.take(4);
    return this.take(new Int32Array(buffer, byteOffset, 1)[0]);
  }

  ints(): Int32Array {
    const bytes = this.bytes();
    return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  }

  strings(table: StringTable): void {
    table.bytes = this.bytes();
    table.starts = this.ints();
    table.slots = this.ints();
    table.count = table.starts.length - 1;
  }

  entries(): Entries {
    const bytes = this.bytes();
    const heads = this.ints();
    const structHeads = this.ints();
    return { bytes, length: bytes.length, heads, structHeads, structCount: structHeads.length };
  }

  private take(size: number): Uint8Array {
    const { source, at } = this;
    if (!(size >= 0 && at + size <= source.length)) throw new SolvkitError("BAD_SNAPSHOT", "The snapshot is cut off");
    this.at += size + padding(size);
    return new Uint8Array(source.buffer, source.byteOffset + at, size);
  }
}

/** Makes the first use of any area's entries read those of all. */
function loadOnFirstUse(areas: readonly AttributeArea[], readAttributes: () => Uint8Array): void {
  const load = (): void => {
    const reader = new ColumnReader(readAttributes());
    for (const area of areas) {
      const entries = reader.entries();
      for (const field of ENTRY_FIELDS) Object.defineProperty(area, field, { value: entries[field], writable: true });
      area.digest = undefined;
    }
  };
  for (const area of areas) {
    for (const field of ENTRY_FIELDS) {
      const get = (): unknown => {
        load();
        return area[field];
      };
      Object.defineProperty(area, field, { get });
    }
  }
}

/** Fills a new store with views of a snapshot, which it then owns. The caller has checked both parts for damage. */
export function readSnapshot(store: Store, columns: Uint8Array, readAttributes: () => Uint8Array): void {
  const reader = new ColumnReader(columns);
  const json = reader.bytes();
  const header: Header = JSON.parse(decodeUtf8(json, 0, json.length));
  const readArea = ({ firstSolvable, ...described }: AreaHeader): AttributeArea => {
    const area = Object.assign(new AttributeArea(firstSolvable), described);
    const digest = new AttributeArea(firstSolvable);
    reader.strings(area.dirs);
    reader.strings(digest.dirs);
    area.digest = Object.assign(digest, reader.entries());
    return area;
  };
  if (header.version !== SNAPSHOT_VERSION) throw new SolvkitError("BAD_SNAPSHOT", "The snapshot has another version");
  const { solvables, rels } = store;
  reader.strings(store.strings);
  rels.cells = reader.ints();
  rels.count = rels.cells.length / 3;
  for (const column of ["name", "evr", "arch", "vendor", "repo"] as const) solvables[column] = reader.ints();
  solvables.disabled = reader.bytes();
  solvables.depStarts = reader.ints();
  solvables.deps = IntList.over(reader.ints());
  solvables.count = solvables.name.length;
  for (const [id, repo] of header.repos.entries()) {
    store.repos[id] = repo ? { ...repo, areas: repo.areas.map(readArea) } : undefined;
  }
  loadOnFirstUse(
    store.repos.flatMap((repo) => repo?.areas ?? []),
    readAttributes,
  );
  store.installed = header.installed;
  store.configure(header.dist, header.policy, Object.freeze(header.flags), header.archPolicy);
  store.searchedPaths = header.searchedPaths;
  store.builtIndex = new ProvidesIndex(store, reader.ints(), IntList.over(reader.ints()), reader.ints(), header.archs);
  store.builtIndex.relOffsets = reader.ints();
}
