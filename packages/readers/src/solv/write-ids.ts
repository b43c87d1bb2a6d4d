import { growInts, ID_EMPTY, invalidArgument, type Store } from "@solvkit/core/internal";
import { quote } from "../common/read-error.js";
import { SolvOutput } from "./solv-output.js";

/** Appends a string and its zero byte. */
export function writeCString(out: SolvOutput, bytes: Uint8Array, start: number, end: number): void {
  const target = out.reserve(end - start + 1);
  let to = out.length;
  for (let at = start; at < end; at++) {
    if (bytes[at] === 0) {
      const text = quote(new TextDecoder().decode(bytes.subarray(start, end)));
      throw invalidArgument(`A .solv file cannot hold the zero character in ${text}`);
    }
    target[to++] = bytes[at];
  }
  target[to] = 0;
  out.length = to + 1;
}

/** Gives the strings and relations that a file uses their numbers: count every use, then call `assign()`. */
export class IdNumbering {
  private readonly store: Store;
  /** By the pool's id: first the number of uses, later the file's id. */
  private stringSlots: Int32Array;
  private readonly relationSlots: Int32Array;
  private strings: number[] = [];
  private relations: number[] = [];
  /** In the order of first use, so that the file does not depend on what else the pool has seen. */
  private readonly usedRelations: number[] = [];
  private assigned = false;

  constructor(store: Store) {
    this.store = store;
    this.stringSlots = new Int32Array(store.strings.count);
    this.relationSlots = new Int32Array(store.rels.count);
  }

  /** Counting string 0. */
  get stringCount(): number {
    return 1 + this.strings.length;
  }

  get relationCount(): number {
    return this.relations.length;
  }

  /** The file's id for one of the pool's. Before `assign()` it counts a use, and the result means nothing. */
  use(id: number): number {
    if (this.assigned) return id < 0 ? this.relationSlots[-id] : this.stringSlots[id];
    if (id > 0) this.stringSlots[id]++;
    else if (id < 0 && this.relationSlots[-id]++ === 0) {
      this.usedRelations.push(-id);
      this.use(this.store.rels.left(id));
      this.use(this.store.rels.right(id));
    }
    return 0;
  }

  /** As {@link use}, for a string that the pool need not have. */
  useText(text: string): number {
    const id = this.store.strings.intern(text);
    if (id >= this.stringSlots.length) this.stringSlots = growInts(this.stringSlots, id + 1);
    return this.use(id);
  }

  /** Frequent strings get the short numbers; equally frequent ones are sorted, to share prefixes. */
  assign(minimumStrings: number): void {
    this.stringSlots[ID_EMPTY] = 0x7fffffff;
    const missing = minimumStrings - usedIndexes(this.stringSlots).length;
    for (let filler = 0; filler < missing; filler++) this.useText(`solvkit:unused:${filler}`);
    const { stringSlots, relationSlots, store } = this;
    this.strings = usedIndexes(stringSlots).sort(
      (a, b) => stringSlots[b] - stringSlots[a] || store.strings.compare(a, b),
    );
    for (const [at, id] of this.strings.entries()) stringSlots[id] = at + 1;
    const byUse = this.usedRelations.sort((a, b) => relationSlots[b] - relationSlots[a]);
    relationSlots.fill(0);
    for (const index of byUse) this.placeRelation(-index);
    this.assigned = true;
  }

  /** Writes the sections of strings and relations. */
  write(out: SolvOutput): void {
    const { strings, rels } = this.store;
    const { bytes, starts } = strings;
    const coded = new SolvOutput();
    let spelledSize = 0;
    let previous = ID_EMPTY;
    for (const id of this.strings) {
      const length = starts[id + 1] - starts[id];
      const longest = Math.min(length, starts[previous + 1] - starts[previous], 255);
      let shared = 0;
      while (shared < longest && bytes[starts[id] + shared] === bytes[starts[previous] + shared]) shared++;
      coded.push(shared);
      writeCString(coded, bytes, starts[id] + shared, starts[id + 1]);
      spelledSize += length + 1;
      previous = id;
    }
    out.u32(spelledSize);
    out.u32(coded.length);
    out.append(coded.view());
    for (const id of this.relations) {
      out.varint(this.use(rels.left(id)));
      out.varint(this.use(rels.right(id)));
      out.push(rels.op(id));
    }
  }

  /** Operands come before the relations that use them. */
  private placeRelation(id: number): void {
    if (id >= 0 || this.relationSlots[-id] !== 0) return;
    this.placeRelation(this.store.rels.left(id));
    this.placeRelation(this.store.rels.right(id));
    this.relationSlots[-id] = this.stringCount + this.relations.length;
    this.relations.push(id);
  }
}

function usedIndexes(counts: Int32Array): number[] {
  const indexes: number[] = [];
  for (let index = 1; index < counts.length; index++) if (counts[index] > 0) indexes.push(index);
  return indexes;
}
