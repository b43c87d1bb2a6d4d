import { invalidArgument } from "../../errors.js";
import { Job, type JobAction, type JobOptions } from "../job.js";
import { describeTarget } from "../job-target.js";
import type { Pool } from "../pool.js";
import type { Solvable } from "../solvable.js";
import { elementIds, flatten, narrow, type SelectionElement, withBits } from "./elements.js";

/** A way to read the text of `pool.select()`. */
export type SelectionKind = "file" | "name" | "provides" | "canonical";

/** A set of packages that remembers how it was asked for, so that it turns into the right jobs. It does not change. */
export class Selection {
  readonly pool: Pool;
  readonly elements: readonly SelectionElement[];
  /** For a result of `pool.select()`: how the text was understood. */
  readonly matchedBy: SelectionKind | undefined;

  /** @internal */
  constructor(pool: Pool, elements: readonly SelectionElement[], matchedBy?: SelectionKind) {
    this.pool = pool;
    this.elements = elements;
    this.matchedBy = matchedBy;
  }

  get isEmpty(): boolean {
    return this.elements.length === 0;
  }

  /** Each package once, in load order. */
  solvables(): Solvable[] {
    return elementIds(this.pool, this.elements).map((p) => this.pool.solvable(p));
  }

  /** One job for each element. */
  jobs(action: JobAction, options: JobOptions = {}): Job[] {
    return this.elements.map(
      ({ target, set }) => new Job(this.pool, action, target, { ...options, set: [...set, ...(options.set ?? [])] }),
    );
  }

  /** The elements of both. */
  union(other: Selection): Selection {
    return new Selection(this.pool, [...this.elements, ...this.#elementsOf(other)]);
  }

  /** The elements of this, narrowed to the packages of `other`. */
  intersection(other: Selection): Selection {
    const [only, second] = this.elements;
    if (only?.target.kind !== "all" || second) return this.#narrow(other, true);
    return new Selection(this.pool, this.#elementsOf(other));
  }

  /** The elements of this, without the packages of `other`. */
  difference(other: Selection): Selection {
    return this.#narrow(other, false);
  }

  /** One element for all the packages, so that an install job takes any one of them. */
  flatten(): Selection {
    return new Selection(this.pool, flatten(this.pool, this.elements), this.matchedBy);
  }

  toString(): string {
    return this.elements.map(({ target }) => describeTarget(target)).join(" + ");
  }

  #elementsOf(other: Selection): readonly SelectionElement[] {
    if (other.pool !== this.pool) throw invalidArgument("The selection belongs to another pool");
    return other.elements;
  }

  #narrow(other: Selection, keepShared: boolean): Selection {
    const theirs = this.#elementsOf(other);
    const members = new Set(elementIds(this.pool, theirs));
    const bits = theirs.length === 1 ? theirs[0].set.filter((bit) => bit !== "noAutoSet") : [];
    const kept = narrow(this.pool, this.elements, (p) => members.has(p) === keepShared);
    return new Selection(
      this.pool,
      kept.map((element) => withBits(element, bits)),
    );
  }
}
