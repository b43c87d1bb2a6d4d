import { ID_EMPTY, type StringTable } from "@solvkit/core/internal";
import { ByteBuffer } from "../common/byte-buffer.js";
import type { SolvHeader } from "./read-header.js";
import type { SolvInput } from "./solv-input.js";

const SLASH = 0x2f;

/** A file's directory tree. Slot 0 is above everything and slot 1 is `/`. Paths are spelled out when first needed. */
export class DirectoryTree {
  private readonly parents: Int32Array;
  /** The pool's string id; 0 for a slot that is not a directory. */
  private readonly names: Int32Array;
  /** Ids in `paths`; 0 until known. */
  private readonly pathIds: Int32Array;
  private readonly strings: StringTable;
  private readonly paths: StringTable;
  private readonly path = new ByteBuffer();

  /** Reads the section. `ids` lead into `strings`; `paths` receives the directories, each with its final slash. */
  constructor(input: SolvInput, header: SolvHeader, ids: Int32Array, strings: StringTable, paths: StringTable) {
    const count = Math.max(header.directories, 2);
    input.need(count - 2);
    this.strings = strings;
    this.paths = paths;
    this.parents = new Int32Array(count);
    this.names = new Int32Array(count);
    this.pathIds = new Int32Array(count);
    this.names[1] = this.pathIds[0] = ID_EMPTY;
    let parent = 0;
    for (let slot = 2; slot < count; slot++) {
      const value = input.varint();
      if (value >= header.strings) parent = value - header.strings;
      else this.names[slot] = ids[value];
      const hasParent = parent === 0 || (parent < slot && this.names[parent] !== 0);
      if (value === 0 || !hasParent) throw input.error(`directory ${slot} has no name or no parent`);
      this.parents[slot] = parent;
    }
  }

  /** The id in `paths` of the slot's path with its final slash. `input` is where the slot was read. */
  pathId(slot: number, input: SolvInput, maxSize: number): number {
    return this.pathIds[slot] || this.spell(slot, input, maxSize);
  }

  /** The path without its final slash, except for the root. */
  text(slot: number, input: SolvInput, maxSize: number): string {
    const path = this.paths.text(this.pathId(slot, input, maxSize));
    return path === "/" ? path : path.slice(0, -1);
  }

  private spell(slot: number, input: SolvInput, maxSize: number): number {
    if (!this.names[slot]) throw input.error(`there is no directory ${slot}`);
    const { path, paths, strings } = this;
    const chain: number[] = [];
    for (let at = slot; at !== 0; at = this.parents[at]) chain.push(this.names[at]);
    path.length = 0;
    for (const name of chain.reverse()) {
      path.append(strings.bytes, strings.starts[name], strings.starts[name + 1]);
      path.push(SLASH);
      if (paths.starts[paths.count] + path.length > maxSize) {
        throw input.error(`the directories unpack to more than ${maxSize} bytes`, "LIMIT_EXCEEDED");
      }
    }
    this.pathIds[slot] = paths.internBytes(path.bytes, 0, path.length);
    return this.pathIds[slot];
  }
}
