import { FILE_MARKER } from "../attributes/known-ids.js";
import { IntList } from "../columns/int-list.js";
import { DEP_LISTS, SYSTEM_SOLVABLE } from "../columns/solvable-table.js";
import { isComparison, REL_MULTIARCH, REL_OR } from "../deps/operators.js";
import { hasFileListStubs, hasFileLists } from "./file-provides.js";
import { NO_PROVIDERS, ProvidesIndex, SYSTEM_PROVIDES } from "./provides-index.js";
import type { Store } from "./store.js";

const FIRST_LIST = SYSTEM_PROVIDES + 2;

/** The packages that appear in provider lists, and their architectures other than noarch. */
function listProviders(store: Store): { providers: Int32Array; archs: number[] } {
  const { count, arch, repo, disabled } = store.solvables;
  const providers = new IntList(count);
  const archs = new Set<number>();
  let counts = false;
  for (let p = 2; p < count; p++) {
    // Neighbours mostly agree in all that decides this.
    if (p === 2 || arch[p] !== arch[p - 1] || repo[p] !== repo[p - 1] || disabled[p] !== disabled[p - 1]) {
      counts = store.isProvider(p);
      if (counts && arch[p] !== store.noarch) archs.add(arch[p]);
    }
    if (counts) providers.push(p);
  }
  return { providers: providers.view(), archs: [...archs] };
}

function countProvides(store: Store, providers: Int32Array): Int32Array {
  const counts = new Int32Array(store.strings.count);
  const { depStarts } = store.solvables;
  const deps = store.solvables.deps.items;
  const cells = store.rels.cells;
  for (let index = 0; index < providers.length; index++) {
    for (let at = depStarts[providers[index] * DEP_LISTS]; deps[at] !== 0; at++) {
      let name = deps[at];
      while (name < 0) name = cells[name * -3];
      counts[name]++;
    }
  }
  return counts;
}

/** Turns each count into the offset of its list's closing zero, and returns the size of all lists. */
function layOutLists(offsets: Int32Array): number {
  let size = FIRST_LIST;
  for (let name = 0; name < offsets.length; name++) {
    const count = offsets[name];
    offsets[name] = count === 0 ? NO_PROVIDERS : size + count;
    if (count !== 0) size += count + 1;
  }
  return size;
}

/** Fills the lists from their ends, last package first, which leaves each offset at the start of a sorted list. */
function fillLists(store: Store, providers: Int32Array, offsets: Int32Array, data: Int32Array, via: Int32Array): void {
  const { depStarts } = store.solvables;
  const deps = store.solvables.deps.items;
  const cells = store.rels.cells;
  for (let index = providers.length - 1; index >= 0; index--) {
    const p = providers[index];
    for (let at = depStarts[p * DEP_LISTS]; deps[at] !== 0; at++) {
      let name = deps[at];
      while (name < 0) name = cells[name * -3];
      if (data[offsets[name]] === p) via[offsets[name]] = 0;
      else {
        const slot = --offsets[name];
        data[slot] = p;
        via[slot] = deps[at];
      }
    }
  }
}

/** Negates the offsets of the paths whose owners are still to be looked for in file lists. */
function markOpenPaths(store: Store, offsets: Int32Array): void {
  const searched = new Set(store.searchedPaths);
  const mayLoadMore = hasFileListStubs(store);
  for (let id = 2; id < offsets.length; id++) {
    if (!store.strings.startsWith(id, "/")) continue;
    if (!searched.has(id) || (mayLoadMore && offsets[id] === NO_PROVIDERS)) offsets[id] = -offsets[id];
  }
}

export function buildProvidesIndex(store: Store): ProvidesIndex {
  const { providers, archs } = listProviders(store);
  const offsets = countProvides(store, providers);
  const size = layOutLists(offsets);
  const data = new IntList(size + (size >> 1));
  const via = new Int32Array(size);
  data.length = size;
  data.items[SYSTEM_PROVIDES] = SYSTEM_SOLVABLE;
  fillLists(store, providers, offsets, data.items, via);
  offsets[FILE_MARKER] = NO_PROVIDERS;
  const index = new ProvidesIndex(store, offsets, data, via, archs);
  if (index.searchesFiles && hasFileLists(store)) markOpenPaths(store, offsets);
  return index;
}

/** Longer lists could make the work quadratic, as when each of thousands of versions obsoletes the older ones. */
const SHORT_LIST = 16;

/** By negated id, the lists of the comparisons and alternatives that need no file lists, callbacks or long lists. */
export function resolvePlainRelations({ index, rels }: Store): Int32Array {
  const plain = new Int32Array(rels.count);
  const isReady = (dep: number): boolean => {
    const start = dep < 0 ? plain[-dep] : index.nameOffsets[dep];
    let size = 0;
    while (size <= SHORT_LIST && index.data.items[start + size] > 0) size++;
    return start > 0 && size <= SHORT_LIST;
  };

  // A relation is numbered after its parts.
  for (let dep = -1; -dep < rels.count; dep--) {
    const op = rels.op(dep);
    const isSimple = isComparison(op) || op === REL_MULTIARCH || (op === REL_OR && isReady(rels.right(dep)));
    if (isSimple && isReady(rels.left(dep))) plain[-dep] = index.offset(dep);
  }
  return plain;
}
