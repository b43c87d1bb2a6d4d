import { AttributeArea } from "../attributes/area.js";
import { digestOf } from "../attributes/digest.js";
import { KNOWN_STRINGS } from "../attributes/known-ids.js";
import { IntList } from "../columns/int-list.js";
import { DEP_LISTS } from "../columns/solvable-table.js";
import { decodeUtf8, encodeUtf8 } from "../columns/utf8.js";
import { SolvkitError } from "../errors.js";
import { resolvePlainRelations } from "./provides-builder.js";
import { ProvidesIndex } from "./provides-index.js";
import type { Distribution, Policy, PoolFlags } from "./settings.js";
import { ColumnReader, ENTRY_FIELDS, entryColumns, stringColumns, toPieces } from "./snapshot-columns.js";
import type { RepoRecord, Store } from "./store.js";

/** Changes whenever the columns or their meaning do. */
export const SNAPSHOT_VERSION = `5.${KNOWN_STRINGS.length}`;

interface AreaHeader {
  firstSolvable: number;
  hasFiles: boolean;
  idArrayKeys: number[];
  stubKeys: number[] | undefined;
  length: number;
  /** Its place among the areas of the base, if its entries are there and not in this snapshot. */
  placeInBase: number | undefined;
}

/** The areas that a base holds. Writing only appends, so an area is unchanged while it has this length. */
const IN_BASE = new WeakMap<AttributeArea, { place: number; length: number; digest: AttributeArea | undefined }>();

/**
 * A `base` has no provides index, since packages are still to be added. A snapshot `onBase` leaves out the attributes
 * that its base holds.
 */
type SnapshotKind = "whole" | "base" | "onBase";

/** A snapshot in two parts, each as pieces to write one after another. They are views of the pool, not copies. */
export interface SnapshotPieces {
  /** All that a plan needs. */
  readonly columns: Uint8Array[];
  /** Descriptions, file lists and the other attributes, which are read only when someone asks for one. */
  readonly attributes: Uint8Array[];
}

/** Comes first in `columns`, as JSON. */
interface Header {
  version: string;
  dist: Distribution;
  policy: Policy;
  flags: PoolFlags;
  archPolicy: string | undefined;
  installed: number;
  counts: Record<"strings" | "rels" | "solvables" | "deps", number>;
  /** Those of the provides index; a base has none. */
  archs: readonly number[] | undefined;
  searchedPaths: number[];
  repos: ((Omit<RepoRecord, "areas"> & { areas: AreaHeader[] }) | null)[];
}

function unchangedInBase(area: AttributeArea): ReturnType<typeof IN_BASE.get> {
  const stored = IN_BASE.get(area);
  // An area that still has its digest is not loaded, and asking for its length would load it.
  return area.digest !== undefined || area.length === stored?.length ? stored : undefined;
}

export function writeSnapshot(store: Store, kind: SnapshotKind): SnapshotPieces {
  const { solvables, rels } = store;
  const index = kind === "base" ? undefined : store.index;
  const relOffsets = index ? resolvePlainRelations(store) : new Int32Array(0);
  const { name, evr, arch, vendor, repo, disabled, count } = solvables;
  const [stringBytes, stringStarts, stringSlots] = stringColumns(store.strings);
  const growing = [
    stringBytes,
    stringStarts,
    rels.cells.subarray(0, rels.count * 3),
    ...[name, evr, arch, vendor, repo, disabled].map((column) => column.subarray(0, count)),
    solvables.depStarts.subarray(0, count * DEP_LISTS),
    solvables.deps.view(),
  ];
  // Only a base is sure to have relations looked up.
  const columns = [...growing, stringSlots, index ? new Int32Array(0) : rels.slots, store.firstMentioned];
  const ownAreas: AttributeArea[] = [];
  const addArea = (area: AttributeArea, end: number): AreaHeader => {
    const { firstSolvable, hasFiles, idArrayKeys, stubKeys } = area;
    const stored = kind === "onBase" ? unchangedInBase(area) : undefined;
    const { length } = stored ?? area;
    const digest = stored?.digest ?? digestOf(area, end);
    columns.push(...stringColumns(area.dirs), ...stringColumns(digest.dirs), ...entryColumns(digest));
    if (kind === "base") IN_BASE.set(area, { place: ownAreas.length, length, digest });
    if (stored === undefined) ownAreas.push(area);
    return { firstSolvable, hasFiles, idArrayKeys, stubKeys, length, placeInBase: stored?.place };
  };
  const repos = store.repos.map((record) =>
    record ? { ...record, areas: record.areas.map((area) => addArea(area, record.end)) } : null,
  );
  if (index) columns.push(index.nameOffsets, index.data.view(), index.via, relOffsets);
  const header: Header = {
    version: SNAPSHOT_VERSION,
    dist: store.dist,
    policy: store.policy,
    flags: store.flags,
    archPolicy: store.archs.text,
    installed: store.installed,
    counts: { strings: store.strings.count, rels: rels.count, solvables: count, deps: solvables.deps.length },
    archs: index?.archs,
    searchedPaths: store.searchedPaths ?? [],
    repos,
  };
  const attributes = ownAreas.flatMap(entryColumns);
  return {
    columns: toPieces([encodeUtf8(JSON.stringify(header)), ...columns], index ? [] : growing),
    attributes: toPieces(attributes),
  };
}

/** Makes the first use of any area's entries read those of all. A gap stands for entries that no area wants. */
function loadOnFirstUse(areas: readonly (AttributeArea | undefined)[], readAttributes: () => Uint8Array): void {
  const load = (): void => {
    const reader = new ColumnReader(readAttributes());
    for (const area of areas) {
      const entries = reader.entries();
      if (area === undefined) continue;
      for (const field of ENTRY_FIELDS) Object.defineProperty(area, field, { value: entries[field], writable: true });
      area.digest = undefined;
    }
  };
  for (const area of areas) {
    if (area === undefined) continue;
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
export function readSnapshot(
  store: Store,
  columns: Uint8Array,
  readAttributes: () => Uint8Array,
  readBaseAttributes?: () => Uint8Array,
): void {
  const reader = new ColumnReader(columns);
  const json = reader.bytes();
  const header: Header = JSON.parse(decodeUtf8(json, 0, json.length));
  const ownAreas: AttributeArea[] = [];
  const baseAreas: AttributeArea[] = [];
  const readArea = ({ firstSolvable, length, placeInBase, ...described }: AreaHeader): AttributeArea => {
    const area = Object.assign(new AttributeArea(firstSolvable), described);
    const digest = new AttributeArea(firstSolvable);
    reader.strings(area.dirs);
    reader.strings(digest.dirs);
    area.digest = Object.assign(digest, reader.entries());
    if (header.archs === undefined) IN_BASE.set(area, { place: ownAreas.length, length, digest });
    if (placeInBase === undefined) ownAreas.push(area);
    else baseAreas[placeInBase] = area;
    return area;
  };
  if (header.version !== SNAPSHOT_VERSION) throw new SolvkitError("BAD_SNAPSHOT", "The snapshot has another version");
  const { strings, solvables, rels } = store;
  strings.bytes = reader.bytes();
  strings.starts = reader.ints();
  rels.cells = reader.ints();
  for (const column of ["name", "evr", "arch", "vendor", "repo"] as const) solvables[column] = reader.ints();
  solvables.disabled = reader.bytes();
  solvables.depStarts = reader.ints();
  solvables.deps = IntList.over(reader.ints());
  strings.slots = reader.ints();
  rels.slots = reader.ints();
  store.firstMentioned = reader.ints();
  strings.count = header.counts.strings;
  rels.count = header.counts.rels;
  solvables.count = header.counts.solvables;
  solvables.deps.length = header.counts.deps;
  for (const [id, repo] of header.repos.entries()) {
    store.repos[id] = repo ? { ...repo, areas: repo.areas.map(readArea) } : undefined;
  }
  loadOnFirstUse(ownAreas, readAttributes);
  if (readBaseAttributes) loadOnFirstUse(baseAreas, readBaseAttributes);
  store.installed = header.installed;
  store.configure(header.dist, header.policy, Object.freeze(header.flags), header.archPolicy);
  if (header.archs === undefined) return;
  store.searchedPaths = header.searchedPaths;
  store.builtIndex = new ProvidesIndex(store, reader.ints(), IntList.over(reader.ints()), reader.ints(), header.archs);
  store.builtIndex.relOffsets = reader.ints();
}
