import type { Engine } from "./engine.js";

/** Learns clauses from conflicts and remembers how each was derived. */
export class Learner {
  /** By learnt clause: the clause that was false, then the reasons that were resolved with it, newest first. */
  readonly derivations: Map<number, readonly number[]> = new Map();
  /** The learnt clauses with one literal, oldest first. */
  readonly units: number[] = [];
  private readonly engine: Engine;
  private readonly tag: number;

  constructor(engine: Engine, tag: number) {
    this.engine = engine;
    this.tag = tag;
  }

  /** Learns the clause at the first unique implication point, jumps back, and sets the literal that it forces. */
  learn(conflict: number): number {
    const { engine } = this;
    const { clauses, values, trail } = engine;
    const seen = new Set<number>();
    const derivation: number[] = [];
    const earlier: number[] = [];
    const forced: number[] = [];
    let unresolved = 0;
    let position = engine.trailLength;
    for (let clause = conflict; ; clause = engine.reasonOf(Math.abs(trail[position]))) {
      derivation.push(clause);
      for (const literal of clauses.list(clause)) {
        const variable = Math.abs(literal);
        if (seen.has(variable)) continue;
        seen.add(variable);
        const level = Math.abs(values[variable]);
        if (level === engine.level) unresolved++;
        else if (level === 1) forced.push(variable);
        else earlier.push(literal);
      }
      do position--;
      while (!seen.has(Math.abs(trail[position])));
      if (--unresolved === 0) break;
    }
    const asserted = -trail[position];
    const learnt = clauses.add([asserted, ...earlier], this.tag);
    this.derivations.set(learnt, derivation.concat(this.reasonsBehind(forced)));
    const levelOf = (literal: number): number => Math.abs(values[Math.abs(literal)]);
    const latest = earlier.reduce((best, literal) => (levelOf(literal) > levelOf(best) ? literal : best), 0);
    engine.backtrack(latest === 0 ? 1 : levelOf(latest));
    this.enforce(learnt, latest);
    this.learnForGroup(learnt, derivation, latest);
    return learnt;
  }

  /** Sets the first literal of a learnt clause. `latest` is the other literal that was set last, or 0. */
  private enforce(learnt: number, latest: number): void {
    const { engine } = this;
    const asserted = engine.clauses.first(learnt);
    if (latest === 0) this.units.push(learnt);
    else engine.watch(learnt, asserted, latest);
    engine.assign(asserted, learnt);
  }

  /**
   * If a member of a group failed only through clauses of two literals, so does every member that has the same ones.
   * Trying thousands of versions one by one would take quadratic time.
   */
  private learnForGroup(learnt: number, derivation: readonly number[], latest: number): void {
    const { engine } = this;
    const { clauses } = engine;
    const [asserted, ...conditions] = clauses.list(learnt);
    const group = engine.groupOf(-asserted);
    if (group === undefined) return;
    const uses = derivation.map((clause) => clauses.list(clause)).filter((literals) => literals.includes(asserted));
    if (uses.some((literals) => literals.length !== 2)) return;
    const implied = uses.flat().filter((literal) => literal !== asserted);
    const shutOut = new Set(implied.map((literal) => -literal).filter((other) => engine.groupOf(other) === group));
    const outside = implied.filter((literal) => !shutOut.has(-literal));
    const [witness] = shutOut;
    for (const member of group) {
      if (engine.values[member] !== 0 || shutOut.has(member)) continue;
      const pairs = outside.map((literal) => engine.findPair(-member, literal));
      if (pairs.includes(0)) continue;
      // One exclusion stands for all, which always hold.
      if (shutOut.size > 0) pairs.push(engine.groupClause(member, witness));
      const twin = clauses.add([-member, ...conditions], this.tag);
      this.derivations.set(twin, [learnt, ...pairs]);
      this.enforce(twin, latest);
    }
  }

  /** Why a clause is false at level 1: the clause itself, then the reasons for its literals, newest first. */
  prove(conflict: number): number[] {
    return [conflict, ...this.reasonsBehind(this.engine.clauses.list(conflict).map(Math.abs))];
  }

  /** The clauses that forced the variables, directly or not, newest first. */
  reasonsBehind(variables: readonly number[]): number[] {
    const { engine } = this;
    return this.variablesBehind(variables)
      .map((variable) => engine.reasonOf(variable))
      .filter((reason) => reason > 0);
  }

  /** The variables, and all those that forced them, newest first. */
  variablesBehind(variables: readonly number[]): number[] {
    const { engine } = this;
    const involved = new Set(variables);
    for (const variable of involved) {
      const reason = engine.reasonOf(variable);
      if (reason > 0) for (const literal of engine.clauses.list(reason)) involved.add(Math.abs(literal));
    }
    return [...involved].sort((a, b) => engine.positions[b] - engine.positions[a]);
  }

  /** The given clauses with each learnt one replaced by its derivation, to any depth. No clause comes twice. */
  expand(proof: readonly number[]): number[] {
    const seen = new Set<number>();
    const plain: number[] = [];
    const open = proof.toReversed();
    for (let clause = open.pop(); clause !== undefined; clause = open.pop()) {
      if (seen.has(clause)) continue;
      seen.add(clause);
      const derivation = this.derivations.get(clause);
      if (derivation) for (let at = derivation.length - 1; at >= 0; at--) open.push(derivation[at]);
      else plain.push(clause);
    }
    return plain;
  }

  /** Switches a learnt clause off until the next {@link refresh}. */
  suspend(learnt: number): void {
    this.engine.clauses.setEnabled(learnt, false);
  }

  /** A learnt clause holds only while all the clauses that it came from do. */
  refresh(): void {
    const { clauses } = this.engine;
    for (const [learnt, derivation] of this.derivations) {
      clauses.setEnabled(
        learnt,
        derivation.every((clause) => clauses.isEnabled(clause)),
      );
    }
  }
}
