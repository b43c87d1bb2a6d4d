import { IntList } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { isRich, toCnf } from "../deps/rich.js";
import type { Engine, TrailCursor } from "../sat/engine.js";

/** The packages that the chosen ones recommend, or suggest. It follows the trail, forwards and back. */
export class WeakMarks {
  private readonly context: SolveContext;
  private readonly engine: Engine;
  private readonly list: number;
  private readonly marks: Int32Array;
  private readonly cursor: TrailCursor;
  /** Pairs of a marked package and the trail position of the first package that named it. */
  private readonly log = new IntList();
  /** Clauses of rich dependencies that apply only once their negated packages are chosen. */
  private readonly conditional: { position: number; clause: readonly number[] }[] = [];

  constructor(context: SolveContext, engine: Engine, list: number, marks: Int32Array) {
    this.context = context;
    this.engine = engine;
    this.list = list;
    this.marks = marks;
    this.cursor = engine.newCursor();
  }

  has(p: number): boolean {
    this.catchUp();
    if (this.marks[p] !== 0) return true;
    const { values } = this.engine;
    return this.conditional.some(
      ({ clause }) => clause.includes(p) && clause.every((literal) => literal > 0 || values[-literal] > 0),
    );
  }

  private catchUp(): void {
    const { cursor, log, conditional, engine } = this;
    while (log.length > 0 && log.items[log.length - 1] >= cursor.position) {
      log.length -= 2;
      this.marks[log.items[log.length]] = 0;
    }
    while (conditional.length > 0 && conditional[conditional.length - 1].position >= cursor.position) conditional.pop();
    for (; cursor.position < engine.trailLength; cursor.position++) {
      const p = engine.trail[cursor.position];
      if (p > 0) this.markListOf(p, cursor.position);
    }
  }

  private markListOf(p: number, position: number): void {
    const { store, index } = this.context;
    const deps = store.solvables.deps.items;
    for (let entry = store.solvables.depStart(p, this.list); deps[entry] !== 0; entry++) {
      if (!isRich(store, deps[entry])) {
        for (let at = index.offset(deps[entry]); index.data.items[at] !== 0; at++)
          this.mark(index.data.items[at], position);
        continue;
      }
      for (const clause of toCnf(store, deps[entry])) {
        if (clause[0] < 0) this.conditional.push({ position, clause });
        else for (const q of clause) this.mark(q, position);
      }
    }
  }

  private mark(p: number, position: number): void {
    if (this.marks[p] !== 0) return;
    this.marks[p] = 1;
    this.log.push(p);
    this.log.push(position);
  }
}
