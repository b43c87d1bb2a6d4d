import { IntList } from "@solvkit/core/internal";
import { ClauseStore } from "./clause-store.js";

/** Storage that one solve hands on to the next, because clearing a column costs far less than allocating it. */
export class Workspace {
  readonly clauses: ClauseStore = new ClauseStore();
  private readonly columns = new Map<string, Int32Array>();

  private readonly lists = new Map<string, IntList>();

  /** An empty list. */
  list(name: string): IntList {
    const list = this.lists.get(name) ?? new IntList(1024);
    this.lists.set(name, list);
    list.length = 0;
    return list;
  }

  /** A column of zeros. Each name has one user at a time. */
  zeros(name: string, size: number): Int32Array {
    const column = this.columns.get(name);
    return column && column.length >= size ? column.fill(0, 0, size) : this.allocate(name, size);
  }

  /** A column whose user writes each entry before reading it. */
  scratch(name: string, size: number): Int32Array {
    const column = this.columns.get(name);
    return column && column.length >= size ? column : this.allocate(name, size);
  }

  private allocate(name: string, size: number): Int32Array {
    const column = new Int32Array(size);
    this.columns.set(name, column);
    return column;
  }
}
