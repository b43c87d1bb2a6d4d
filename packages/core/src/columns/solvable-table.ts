import { growBytes, growInts } from "./grow.js";
import { IntList, readList } from "./int-list.js";

/** The eight dependency lists of a solvable. */
export const PROVIDES = 0;
export const OBSOLETES = 1;
export const CONFLICTS = 2;
export const REQUIRES = 3;
export const RECOMMENDS = 4;
export const SUGGESTS = 5;
export const SUPPLEMENTS = 6;
export const ENHANCES = 7;
export const DEP_LISTS = 8;

/** The pseudo package that is always installed. Real packages are numbered from 2. */
export const SYSTEM_SOLVABLE = 1;

/**
 * Solvables as columns addressed by id. List `kind` of solvable `p` starts at `deps.items[depStarts[p * 8 + kind]]`
 * and ends with a zero; offset 0 is the empty list. `repo[p]` is 0 for the system and for removed solvables.
 */
export class SolvableTable {
  name: Int32Array = new Int32Array(16);
  evr: Int32Array = new Int32Array(16);
  arch: Int32Array = new Int32Array(16);
  vendor: Int32Array = new Int32Array(16);
  repo: Int32Array = new Int32Array(16);
  disabled: Uint8Array = new Uint8Array(16);
  depStarts: Int32Array = new Int32Array(16 * DEP_LISTS);
  deps: IntList = IntList.over(new Int32Array(1));
  count = 2;

  add(repo: number): number {
    const p = this.count++;
    if (p >= this.name.length) this.reserve(p + 1);
    this.repo[p] = repo;
    return p;
  }

  /** Makes room for `count` solvables in all. */
  reserve(count: number): void {
    if (count <= this.name.length) return;
    for (const column of ["name", "evr", "arch", "vendor", "repo"] as const)
      this[column] = growInts(this[column], count);
    this.disabled = growBytes(this.disabled, count);
    this.depStarts = growInts(this.depStarts, count * DEP_LISTS);
  }

  remove(p: number): void {
    this.name[p] = this.evr[p] = this.arch[p] = this.vendor[p] = this.repo[p] = this.disabled[p] = 0;
    this.depStarts.fill(0, p * DEP_LISTS, (p + 1) * DEP_LISTS);
  }

  /** Where the list starts in `deps.items`; 0 if it is empty. */
  depStart(p: number, kind: number): number {
    return this.depStarts[p * DEP_LISTS + kind];
  }

  /** A copy of the list, markers included. */
  depList(p: number, kind: number): number[] {
    return readList(this.deps.items, this.depStart(p, kind));
  }

  setDepList(p: number, kind: number, ids: readonly number[]): void {
    this.depStarts[p * DEP_LISTS + kind] = ids.length > 0 ? this.deps.length : 0;
    if (ids.length === 0) return;
    for (const id of ids) this.deps.push(id);
    this.deps.push(0);
  }
}
