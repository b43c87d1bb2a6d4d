import { growBytes, growInts, IntList } from "@solvkit/core/internal";

export const DISABLED = 1;
export const WEAK = 2;

/**
 * Clauses laid end to end: clause `c` owns `literals.items[starts[c]]` up to `literals.items[starts[c + 1]]`.
 * A literal is a variable, negated for "false". Clause 0 stands for "none".
 * `tags` and `subjects` belong to whoever adds the clause.
 */
export class ClauseStore {
  readonly literals: IntList = new IntList(1024);
  starts: Int32Array = new Int32Array(256);
  flags: Uint8Array = new Uint8Array(256);
  tags: Uint8Array = new Uint8Array(256);
  subjects: Int32Array = new Int32Array(256);
  count = 1;

  clear(): void {
    this.count = 1;
    this.literals.length = 0;
  }

  add(literals: readonly number[], tag: number, subject = 0): number {
    for (const literal of literals) this.literals.push(literal);
    return this.close(tag, subject);
  }

  /** Makes a clause of the literals pushed since the last one. */
  close(tag: number, subject: number): number {
    const clause = this.count++;
    if (clause + 2 > this.starts.length) this.reserve(2);
    this.starts[clause + 1] = this.literals.length;
    this.flags[clause] = 0;
    this.tags[clause] = tag;
    this.subjects[clause] = subject;
    return clause;
  }

  reserve(extra: number): void {
    const size = this.count + extra + 1;
    if (size <= this.starts.length) return;
    this.starts = growInts(this.starts, size);
    this.subjects = growInts(this.subjects, size);
    this.flags = growBytes(this.flags, size);
    this.tags = growBytes(this.tags, size);
  }

  size(clause: number): number {
    return this.starts[clause + 1] - this.starts[clause];
  }

  first(clause: number): number {
    return this.literals.items[this.starts[clause]];
  }

  list(clause: number): number[] {
    const list: number[] = [];
    for (let at = this.starts[clause]; at < this.starts[clause + 1]; at++) list.push(this.literals.items[at]);
    return list;
  }

  /** ¬a ∨ ¬b. */
  isExclusion(clause: number): boolean {
    return this.size(clause) === 2 && this.first(clause) < 0 && this.literals.items[this.starts[clause] + 1] < 0;
  }

  isEnabled(clause: number): boolean {
    return (this.flags[clause] & DISABLED) === 0;
  }

  setEnabled(clause: number, enabled: boolean): void {
    this.flags[clause] = enabled ? this.flags[clause] & ~DISABLED : this.flags[clause] | DISABLED;
  }

  isWeak(clause: number): boolean {
    return (this.flags[clause] & WEAK) !== 0;
  }

  makeWeak(clause: number): void {
    this.flags[clause] |= WEAK;
  }
}
