import type { Dep, Solvable } from "@solvkit/core";

/** Why one package brings in another. */
export type EdgeKind = "requires" | "recommends" | "supplementedBy";

/** `from` has a dependency that `to` meets. With `supplementedBy` it is `to` that has it, and `from` that meets it. */
export interface DependencyEdge {
  readonly from: Solvable;
  readonly to: Solvable;
  readonly kind: EdgeKind;
  readonly dep: Dep;
}

/** Works out which packages of an installed set meet which dependencies. */
export class EdgeFinder {
  private readonly present: ReadonlySet<Solvable>;
  private readonly known = new Map<Dep, Solvable[] | undefined>();

  constructor(present: Iterable<Solvable>) {
    this.present = new Set(present);
  }

  /** The edges that the dependencies of `solvable` give, in the order they are written. */
  edgesOf(solvable: Solvable, kind: EdgeKind): DependencyEdge[] {
    const isReversed = kind === "supplementedBy";
    return solvable.lookupDeps(isReversed ? "solvable:supplements" : `solvable:${kind}`).flatMap((dep) => {
      const providers = this.providers(dep) ?? [];
      if (providers.includes(solvable)) return [];
      const isOutranked = (provider: Solvable): boolean =>
        provider.arch !== solvable.arch &&
        providers.some(({ name, arch }) => name === provider.name && arch === solvable.arch);
      return providers
        .filter((provider) => !isOutranked(provider))
        .map((other) => ({ from: isReversed ? other : solvable, to: isReversed ? solvable : other, kind, dep }));
    });
  }

  /** The packages of the set through which `dep` holds; undefined if it does not. */
  providers(dep: Dep): Solvable[] | undefined {
    if (!this.known.has(dep)) this.known.set(dep, this.evaluate(dep));
    return this.known.get(dep);
  }

  private evaluate(dep: Dep): Solvable[] | undefined {
    const { relation } = dep;
    if (relation?.operator === "or" || relation?.operator === "and") {
      const sides = [this.providers(relation.left), this.providers(relation.right)];
      const holds = relation.operator === "or" ? sides.some(Boolean) : sides.every(Boolean);
      return holds ? [...new Set(sides.flatMap((side) => side ?? []))] : undefined;
    }
    if (relation?.operator === "if" || relation?.operator === "unless") {
      const branch = relation.right.relation?.operator === "else" ? relation.right.relation : undefined;
      const isMet = this.providers(branch?.left ?? relation.right) !== undefined;
      if (isMet === (relation.operator === "if")) return this.providers(relation.left);
      return branch ? this.providers(branch.right) : [];
    }
    const found = dep.pool.whatProvides(dep).filter((solvable) => this.present.has(solvable));
    return found.length > 0 ? found : undefined;
  }
}
