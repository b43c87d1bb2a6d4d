import { comparisonCode, PRE_REQUIRES, PROVIDES, REQUIRES, type RepoWriter, type Store } from "@solvkit/core/internal";
import { joinEvr } from "../common/rpm-rules.js";

const OPERATOR_WORDS = new Map([
  ["eq", "="],
  ["ne", "!="],
  ["lt", "<"],
  ["le", "<="],
  ["lte", "<="],
  ["gt", ">"],
  ["ge", ">="],
  ["gte", ">="],
  ["(any)", "<=>"],
]);

/** The dependency of a `<dep>` element; undefined if it has no name, or an operator that is not known. */
export function dependencyOf({ strings, rels }: Store, attributes: ReadonlyMap<string, string>): number | undefined {
  const [name, kind, op] = ["name", "kind", "op"].map((key) => attributes.get(key));
  if (!name) return undefined;
  const id = strings.intern(kind && kind !== "package" ? `${kind}:${name}` : name);
  if (op === undefined) return id;
  const symbols = OPERATOR_WORDS.get(op.toLowerCase()) ?? op;
  if (!/^(?:[<=>]+|!=)$/.test(symbols)) return undefined;
  const evr = joinEvr(attributes.get("epoch"), attributes.get("version"), attributes.get("release"));
  return rels.intern(id, comparisonCode(symbols), strings.intern(evr));
}

/** Turns `kernel(x)` into `kernel(flavor:x)` in a package that is, or else requires, `kernel-flavor`. */
export function addKernelFlavor({ store, pending }: RepoWriter, packageName: string): void {
  const { strings, rels } = store;
  const nameOf = (dep: number): string => strings.text(rels.nameOf(dep));
  const required = [...pending[REQUIRES].view(), ...pending[PRE_REQUIRES].view()].map(nameOf);
  const flavor = [packageName, ...required].find((name) => name.startsWith("kernel-"))?.slice("kernel-".length);
  if (flavor === undefined) return;
  for (const list of [PROVIDES, REQUIRES, PRE_REQUIRES]) {
    const deps = pending[list].view();
    for (const [at, dep] of deps.entries()) {
      const symbol = /^kernel\(([^:]*)$/.exec(nameOf(dep))?.[1];
      if (symbol === undefined) continue;
      const name = strings.intern(`kernel(${flavor}:${symbol}`);
      deps[at] = dep > 0 ? name : rels.intern(name, rels.op(dep), rels.right(dep));
    }
  }
}
