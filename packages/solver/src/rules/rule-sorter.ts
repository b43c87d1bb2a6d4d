import { IntList, type ProvidesIndex } from "@solvkit/core/internal";
import type { ClauseStore } from "../sat/clause-store.js";
import type { Workspace } from "../sat/workspace.js";
import { FROM_RECOMMENDS, PKG } from "./rule-kinds.js";

/** The cells of a staged rule. Its literals are ¬owner, `SECOND` unless that is 0, then the list at `REST`. */
const SECOND = 0;
const REST = 1;
const NEXT = 2;
const IS_WEAK = 3;
const CELLS = 4;
/** Up to this many rules of one owner, sorting by insertion beats a call of `sort()`. */
const MAX_INSERTION_SORT = 48;
const USUAL_OWNERS = 256;

/**
 * Collects package rules and writes them in rule order, without repeats: by owner (the highest negated package) from
 * high to low, then by the other literals. `REST` is an offset into the provider lists, or 0.
 */
export class RuleSorter {
  /** By package: its first rule, or 0. Its rules run on for as long as they start with ¬package. */
  readonly firstRules: Int32Array;
  private readonly staged: IntList;
  private readonly owners = new IntList(USUAL_OWNERS);
  private readonly index: ProvidesIndex;

  constructor(workspace: Workspace, index: ProvidesIndex, packages: number) {
    this.index = index;
    // Until `writeTo`, each entry is the head of the owner's chain of staged rules.
    this.firstRules = workspace.zeros("firstRules", packages);
    this.staged = workspace.list("stagedRules");
    this.staged.length = CELLS;
  }

  add(owner: number, second: number, rest: number, isWeak: boolean): void {
    const at = this.staged.length;
    const cells = this.staged.reserve(CELLS);
    if (this.firstRules[owner] === 0) this.owners.push(owner);
    cells[at + SECOND] = second;
    cells[at + REST] = rest;
    cells[at + NEXT] = this.firstRules[owner];
    cells[at + IS_WEAK] = isWeak ? 1 : 0;
    this.firstRules[owner] = at;
    this.staged.length = at + CELLS;
  }

  writeTo(clauses: ClauseStore): void {
    const owners = this.owners.view().sort();
    const order = new IntList(MAX_INSERTION_SORT);
    clauses.reserve(this.staged.length / CELLS);
    for (let index = owners.length - 1; index >= 0; index--) {
      const owner = owners[index];
      this.sortChain(this.firstRules[owner], order);
      this.firstRules[owner] = clauses.count;
      this.writeOwner(owner, order, clauses);
    }
  }

  private sortChain(head: number, order: IntList): void {
    const cells = this.staged.items;
    order.length = 0;
    for (let rule = head; rule !== 0; rule = cells[rule + NEXT]) order.push(rule);
    if (order.length > MAX_INSERTION_SORT) {
      order.view().sort((a, b) => this.compare(a, b));
      return;
    }
    const rules = order.items;
    for (let sorted = 1; sorted < order.length; sorted++) {
      const rule = rules[sorted];
      let at = sorted;
      for (; at > 0 && this.compare(rules[at - 1], rule) > 0; at--) rules[at] = rules[at - 1];
      rules[at] = rule;
    }
  }

  private compare(a: number, b: number): number {
    const cells = this.staged.items;
    if (cells[a + SECOND] !== cells[b + SECOND]) return cells[a + SECOND] - cells[b + SECOND];
    const lists = this.index.data.items;
    let atA = cells[a + REST];
    let atB = cells[b + REST];
    if (atA === atB) return 0;
    // A rule of two literals comes before the longer ones that start like it.
    if (lists[atA] === 0 || lists[atB] === 0) return Math.abs(lists[atA]) - Math.abs(lists[atB]);
    while (lists[atA] === lists[atB] && lists[atA] !== 0) {
      atA++;
      atB++;
    }
    return lists[atA] - lists[atB];
  }

  private writeOwner(owner: number, order: IntList, clauses: ClauseStore): void {
    const cells = this.staged.items;
    const lists = this.index.data.items;
    const { literals } = clauses;
    for (let index = 0; index < order.length; index++) {
      const rule = order.items[index];
      // A rule is weak only if all its origins are.
      let isWeak = cells[rule + IS_WEAK];
      while (index + 1 < order.length && this.compare(rule, order.items[index + 1]) === 0)
        isWeak &= cells[order.items[++index] + IS_WEAK];
      literals.push(-owner);
      if (cells[rule + SECOND] !== 0) literals.push(cells[rule + SECOND]);
      for (let at = cells[rule + REST]; lists[at] !== 0; at++) literals.push(lists[at]);
      const clause = clauses.close(PKG, isWeak !== 0 ? FROM_RECOMMENDS : 0);
      if (isWeak !== 0) clauses.makeWeak(clause);
    }
  }
}
