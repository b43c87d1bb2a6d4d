import type { AttributeArea } from "@solvkit/core/internal";
import type { SolvOutput } from "./solv-output.js";
import type { IdNumbering } from "./write-ids.js";

interface Directory {
  slot: number;
  readonly children: Map<string, Directory>;
}

/** Gives the directories that a file uses their slots: name every one, then call `assign()`. */
export class DirectoryNumbering {
  private readonly root: Directory = { slot: 1, children: new Map() };
  private readonly top: Directory = { slot: 0, children: new Map([["", this.root]]) };
  private readonly byArea = new Map<AttributeArea, Directory[]>();
  /** What the slots from 2 on hold: a directory's name, or the parent of those that follow. */
  private readonly slots: (string | Directory)[] = [];
  private readonly ids: IdNumbering;

  constructor(ids: IdNumbering) {
    this.ids = ids;
  }

  /** The header's count. */
  get count(): number {
    return this.byArea.size === 0 ? 0 : this.slots.length + 2;
  }

  /** The slot of one of an area's directories. Before `assign()` the result means nothing. */
  use(area: AttributeArea, id: number): number {
    let known = this.byArea.get(area);
    if (known === undefined) {
      known = new Array(area.dirs.count);
      this.byArea.set(area, known);
    }
    known[id] ??= this.add(area.dirs.text(id));
    return known[id].slot;
  }

  assign(): void {
    const parents = [this.top];
    for (const parent of parents) {
      if (parent !== this.top && parent.children.size > 0) this.slots.push(parent);
      for (const [name, child] of parent.children) {
        if (child !== this.root) child.slot = this.slots.push(name) + 1;
        parents.push(child);
      }
    }
  }

  write(out: SolvOutput): void {
    const { ids } = this;
    for (const slot of this.slots)
      out.varint(typeof slot === "string" ? ids.useText(slot) : ids.stringCount + slot.slot);
  }

  private add(path: string): Directory {
    let directory = this.top;
    for (const name of path === "" ? [] : path.replace(/\/$/, "").split("/")) {
      let child = directory.children.get(name);
      if (child === undefined) {
        child = { slot: 0, children: new Map() };
        directory.children.set(name, child);
        this.ids.useText(name);
      }
      directory = child;
    }
    return directory;
  }
}
