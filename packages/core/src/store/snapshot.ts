import { AttributeArea } from "../attributes/area.js";
import { IntList } from "../columns/int-list.js";
import { DEP_LISTS } from "../columns/solvable-table.js";
import type { StringTable } from "../columns/string-table.js";
import { decodeUtf8, encodeUtf8 } from "../columns/utf8.js";
import { SolvkitError } from "../errors.js";
import { KNOWN_STRINGS } from "./known-ids.js";
import { ProvidesIndex } from "./provides-index.js";
import type { Distribution, Policy, PoolFlags } from "./settings.js";
import type { RepoRecord, Store } from "./store.js";

/** Changes whenever the columns or their meaning do. */
export const SNAPSHOT_VERSION = `1.${KNOWN_STRINGS.length}`;

interface AreaHeader {
  firstSolvable: number;
  hasFiles: boolean;
  idArrayKeys: number[];
  stubKeys: number[] | undefined;
}

/** A snapshot is this header as JSON after its length, then the columns, each padded to four bytes. */
interface Header {
  version: string;
  dist: Distribution;
  policy: Policy;
  flags: PoolFlags;
  archPolicy: string | undefined;
  installed: number;
  isMixed: boolean;
  searchedPaths: number[];
  repos: ((Omit<RepoRecord, "areas"> & { areas: AreaHeader[] }) | null)[];
  sizes: number[];
}

type Column = Uint8Array | Int32Array;

function padding(size: number): number {
  return -size & 3;
}

function stringColumns(table: StringTable): Column[] {
  return [table.bytes.subarray(0, table.starts[table.count]), table.starts.subarray(0, table.count + 1), table.slots];
}

function areaColumns(area: AttributeArea): Column[] {
  const { bytes, length, heads, structHeads, structCount } = area;
  return [bytes.subarray(0, length), heads, structHeads.subarray(0, structCount), ...stringColumns(area.dirs)];
}

/** The store's packages, attributes and provides index, as pieces to write one after another. They are not copies. */
export function writeSnapshot(store: Store): Uint8Array[] {
  const { index, solvables, rels } = store;
  const { name, evr, arch, vendor, repo, disabled, count } = solvables;
  const columns = [
    ...stringColumns(store.strings),
    rels.cells.subarray(0, rels.count * 3),
    rels.slots,
    ...[name, evr, arch, vendor, repo, disabled].map((column) => column.subarray(0, count)),
    solvables.depStarts.subarray(0, count * DEP_LISTS),
    solvables.deps.view(),
    ...store.repos.flatMap((record) => record?.areas.flatMap(areaColumns) ?? []),
    index.nameOffsets,
    index.data.view(),
    index.via,
  ].map((column) => new Uint8Array(column.buffer, column.byteOffset, column.byteLength));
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
    isMixed: index.multiArch?.isMixed ?? false,
    searchedPaths: store.searchedPaths ?? [],
    repos: store.repos.map((record) => (record ? { ...record, areas: record.areas.map(describe) } : null)),
    sizes: columns.map((column) => column.length),
  };
  const json = encodeUtf8(JSON.stringify(header));
  const pieces = [new Uint8Array(Int32Array.of(json.length).buffer), json, ...columns];
  return pieces.flatMap((piece) => [piece, new Uint8Array(padding(piece.length))]).filter((piece) => piece.length > 0);
}

/** Hands out the columns of a snapshot in order, as views. */
class ColumnReader {
  readonly header: Header;
  private readonly source: Uint8Array;
  private at = 0;
  private next = 0;

  constructor(source: Uint8Array) {
    this.source = source.byteOffset % 4 === 0 ? source : new Uint8Array(source);
    const prefix = this.take(4);
    const json = this.take(new Int32Array(prefix.buffer, prefix.byteOffset, 1)[0]);
    this.header = JSON.parse(decodeUtf8(json, 0, json.length));
  }

  bytes(): Uint8Array {
    return this.take(this.header.sizes[this.next++]);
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

  area({ firstSolvable, hasFiles, idArrayKeys, stubKeys }: AreaHeader): AttributeArea {
    const area = Object.assign(new AttributeArea(firstSolvable), { hasFiles, idArrayKeys, stubKeys });
    area.bytes = this.bytes();
    area.length = area.bytes.length;
    area.heads = this.ints();
    area.structHeads = this.ints();
    area.structCount = area.structHeads.length;
    this.strings(area.dirs);
    return area;
  }

  private take(size: number): Uint8Array {
    const { source, at } = this;
    if (!(size >= 0 && at + size <= source.length)) throw new SolvkitError("BAD_SNAPSHOT", "The snapshot is cut off");
    this.at += size + padding(size);
    return new Uint8Array(source.buffer, source.byteOffset + at, size);
  }
}

/** Fills a new store with views of `snapshot`, which it then owns. The caller has checked it for damage. */
export function readSnapshot(store: Store, snapshot: Uint8Array): void {
  const reader = new ColumnReader(snapshot);
  const { header } = reader;
  if (header.version !== SNAPSHOT_VERSION) throw new SolvkitError("BAD_SNAPSHOT", "The snapshot has another version");
  const { solvables, rels } = store;
  reader.strings(store.strings);
  rels.cells = reader.ints();
  rels.slots = reader.ints();
  rels.count = rels.cells.length / 3;
  for (const column of ["name", "evr", "arch", "vendor", "repo"] as const) solvables[column] = reader.ints();
  solvables.disabled = reader.bytes();
  solvables.depStarts = reader.ints();
  solvables.deps = IntList.over(reader.ints());
  solvables.count = solvables.name.length;
  for (const [id, repo] of header.repos.entries()) {
    store.repos[id] = repo ? { ...repo, areas: repo.areas.map((area) => reader.area(area)) } : undefined;
  }
  store.installed = header.installed;
  store.configure(header.dist, header.policy, Object.freeze(header.flags), header.archPolicy);
  store.searchedPaths = header.searchedPaths;
  store.builtIndex = new ProvidesIndex(
    store,
    reader.ints(),
    IntList.over(reader.ints()),
    reader.ints(),
    header.isMixed,
  );
}
