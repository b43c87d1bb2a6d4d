import { checkChoice } from "../choice.js";
import { needsParentheses } from "../deps/format.js";
import { comparisonsOverlap } from "../deps/match.js";
import {
  type BooleanOperator,
  comparisonCode,
  isBooleanOperator,
  isComparison,
  OPERATOR_CODES,
  operatorOf,
  REL_ARCH,
  REL_NAMESPACE,
} from "../deps/operators.js";
import { parseRich } from "../deps/parse.js";
import { compareVersions } from "../dialects/compare-versions.js";
import type { Dep } from "../model/dep.js";
import { INSPECT, storeOf } from "../model/handles.js";
import type { Pool } from "../model/pool.js";
import { type CapabilityKind, type CapabilityOperator, parseOperator, splitEdition, splitName } from "./parse.js";

/** How a capability's text is read. */
export interface CapabilityOptions {
  /** The kind for a name that has no prefix. Default `package`. */
  readonly kind?: CapabilityKind;
  /** With it, nothing at the end of the name is taken for an architecture, and the text is not a rich dependency. */
  readonly arch?: string;
  /** The text is `name[.arch]` alone: look for no operator in it. */
  readonly parsed?: boolean;
}

/** A capability in parts. */
export interface CapabilityParts {
  /** `name` or `name.arch`. */
  readonly name: string;
  /** Any spelling that the text form accepts, such as `>=` or `ge`. */
  readonly op?: string;
  readonly edition?: string;
}

/** What a capability consists of. */
export type CapDetail =
  | { readonly kind: "empty" }
  | {
      readonly kind: "named" | "versioned";
      /** With its kind as a prefix, unless that is `package`. */
      readonly name: string;
      readonly arch: string | undefined;
      /** `any` for a named one. */
      readonly op: CapabilityOperator;
      /** Empty for a named one. */
      readonly edition: string;
    }
  | {
      readonly kind: "expression";
      readonly lhs: Capability;
      readonly rel: BooleanOperator | "namespace";
      readonly rhs: Capability;
    };

/** Whether two capabilities match; undefined ("irrelevant") if one is an expression, which cannot be told by itself. */
export type CapMatch = boolean | undefined;

const KINDS = ["package", "patch", "pattern", "product", "application", "srcpackage"];
const NAMESPACES = ["language", "modalias", "filesystem"];
const SOURCE_PREFIX = "srcpackage:";
const OPERATORS_BY_CODE: readonly CapabilityOperator[] = ["none", ">", "=", ">=", "<", "!=", "<=", "any"];

function simple(name: string, arch?: string, op: CapabilityOperator = "any", edition = ""): CapDetail {
  if (name === "") return { kind: "empty" };
  return op === "any" || edition === ""
    ? { kind: "named", name, arch, op: "any", edition: "" }
    : { kind: "versioned", name, arch, op, edition };
}

/** libzypp's `name[.arch] [op edition]`, or a rich dependency. It is a value of its own, and needs no pool. */
export class Capability {
  #detail: CapDetail;

  /** Reading text never fails: what is not understood becomes a name. In parts, an unknown operator throws. */
  constructor(source: string | CapabilityParts = "", options: CapabilityOptions = {}) {
    const { kind = "package", arch, parsed } = options;
    const isUnparsed = typeof source === "string" && !parsed;
    const rich = isUnparsed && !arch ? Capability.#parseRich(source) : undefined;
    const parts: CapabilityParts = isUnparsed
      ? splitEdition(source)
      : typeof source === "string"
        ? { name: source }
        : source;
    const own = splitName(parts.name, checkChoice("kind", kind, KINDS), arch);
    this.#detail = rich?.detail() ?? simple(own.name, own.arch, parseOperator(parts.op ?? ""), parts.edition);
  }

  /** `namespace:language(fi)`. Without a value it stands for the whole namespace. */
  static namespace(namespace: "language" | "modalias" | "filesystem", value = ""): Capability {
    const lhs = Capability.#of(simple(`namespace:${checkChoice("namespace", namespace, NAMESPACES)}`));
    return Capability.#of({ kind: "expression", lhs, rel: "namespace", rhs: Capability.#of(simple(value)) });
  }

  /** A pool's dependency as a capability. A relation that capabilities lack becomes a name. */
  static fromDep(dep: Dep): Capability {
    const { relation } = dep;
    const op = relation ? OPERATOR_CODES[relation.operator] : 0;
    if (relation && (isBooleanOperator(op) || op === REL_NAMESPACE)) {
      const rel = relation.operator as BooleanOperator | "namespace";
      return Capability.#of({
        kind: "expression",
        lhs: Capability.fromDep(relation.left),
        rel,
        rhs: Capability.fromDep(relation.right),
      });
    }
    const isVersioned = relation !== undefined && isComparison(op);
    const named = isVersioned ? relation.left : dep;
    const arch = named.relation?.operator === "arch" ? named.relation.right.name : undefined;
    const own = arch
      ? splitName(named.name, "package", arch)
      : { name: named.relation ? String(named) : named.name, arch };
    return Capability.#of(
      isVersioned ? simple(own.name, own.arch, OPERATORS_BY_CODE[op], relation.right.name) : simple(own.name, own.arch),
    );
  }

  /** Whether a path is of the sort that packages tend to require, such as one under `/bin/` or `/etc/`. */
  static isInterestingFileSpec(path: string): boolean {
    return /\/(s?bin|lib(64)?|etc)\/|^\/(usr|opt\/gnome)\/games\/|^\/usr\/share\/(dict\/words|magic\.mime)$/.test(path);
  }

  /**
   * Also understands `name-version[-release][.arch]` and `name.arch-version[-release]`, if nothing provides the text as
   * it is and the pool has that name.
   */
  static guessPackageSpec(pool: Pool, text: string): { capability: Capability; rewritten: boolean } {
    const capability = new Capability(text);
    const detail = capability.detail();
    if (
      detail.kind === "named" &&
      !/[*?[{]/.test(detail.name) &&
      pool.whatProvides(capability.toDep(pool)).length === 0
    ) {
      const last = detail.name.lastIndexOf("-");
      for (const hyphen of [last, detail.name.lastIndexOf("-", last - 1)]) {
        const { name, arch } = splitName(detail.name.slice(0, Math.max(hyphen, 0)), "package", detail.arch);
        const sourceOnly = name.startsWith(SOURCE_PREFIX);
        const bare = sourceOnly ? name.slice(SOURCE_PREFIX.length) : name;
        if (pool.select(bare, { by: ["name"], glob: false, relation: false, dotArch: false, sourceOnly }).isEmpty)
          continue;
        return {
          capability: Capability.#of(simple(name, arch, "=", detail.name.slice(hyphen + 1))),
          rewritten: true,
        };
      }
    }
    return { capability, rewritten: false };
  }

  /** As the method, for two capabilities or texts. */
  static matches(lhs: Capability | string, rhs: Capability | string): CapMatch {
    return (typeof lhs === "string" ? new Capability(lhs) : lhs).matches(rhs);
  }

  static #of(detail: CapDetail): Capability {
    const capability = new Capability();
    capability.#detail = detail;
    return capability;
  }

  static #parseRich(text: string): Capability | undefined {
    return parseRich<Capability>(text, {
      simple: (name, symbols, edition) =>
        Capability.#of(simple(name, undefined, symbols ? OPERATORS_BY_CODE[comparisonCode(symbols)] : "any", edition)),
      join: (lhs, op, rhs) => Capability.#of({ kind: "expression", lhs, rel: operatorOf(op) as BooleanOperator, rhs }),
    });
  }

  get isEmpty(): boolean {
    return this.#detail.kind === "empty";
  }

  detail(): CapDetail {
    return this.#detail;
  }

  /** Whether the names agree and the edition ranges overlap. Releases and architectures count only if both have one. */
  matches(other: Capability | string): CapMatch {
    const that = typeof other === "string" ? new Capability(other) : other;
    const a = this.#detail;
    const b = that.#detail;
    if (this.equals(that)) return true;
    if (a.kind === "empty" || b.kind === "empty") return false;
    if (a.kind === "expression" || b.kind === "expression") return undefined;
    if (a.name !== b.name || (a.arch && b.arch && a.arch !== b.arch)) return false;
    if (a.kind === "named" || b.kind === "named") return true;
    const order = compareVersions(a.edition, b.edition, { dist: "rpm", mode: "match" });
    const overlaps =
      a.op !== "none" &&
      b.op !== "none" &&
      comparisonsOverlap(OPERATORS_BY_CODE.indexOf(a.op), OPERATORS_BY_CODE.indexOf(b.op), order);
    return overlaps;
  }

  /** The same structure, with editions compared as text. */
  equals(other: Capability): boolean {
    const a = this.#detail;
    const b = other.#detail;
    if (a.kind === "expression" && b.kind === "expression")
      return a.rel === b.rel && a.lhs.equals(b.lhs) && a.rhs.equals(b.rhs);
    return JSON.stringify(a) === JSON.stringify(b);
  }

  /** The dependency for `pool.whatProvides()` or a job. */
  toDep(pool: Pool): Dep {
    const { strings, rels } = storeOf(pool);
    const detail = this.#detail;
    if (detail.kind === "empty") return pool.dep("");
    if (detail.kind === "expression") {
      return detail.lhs
        .toDep(pool)
        .rel(detail.rel, detail.rel === "namespace" && detail.rhs.isEmpty ? pool.depById(0) : detail.rhs.toDep(pool));
    }
    const isSource = detail.name.startsWith(SOURCE_PREFIX);
    const arch = isSource ? "src" : detail.arch;
    let id = strings.intern(isSource ? detail.name.slice(SOURCE_PREFIX.length) : detail.name);
    if (arch) id = rels.intern(id, REL_ARCH, strings.intern(arch));
    if (detail.kind === "versioned")
      id = rels.intern(id, OPERATORS_BY_CODE.indexOf(detail.op), strings.intern(detail.edition));
    return pool.depById(id);
  }

  toString(): string {
    return this.#spell(0);
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return `Capability(${this})`;
  }

  #spell(outerOp: number): string {
    const detail = this.#detail;
    if (detail.kind === "empty") return "";
    if (detail.kind !== "expression") {
      return (
        detail.name +
        (detail.arch ? `.${detail.arch}` : "") +
        (detail.kind === "versioned" ? ` ${detail.op} ${detail.edition}` : "")
      );
    }
    const op = OPERATOR_CODES[detail.rel];
    if (op === REL_NAMESPACE) return `${detail.lhs}(${detail.rhs.#spell(op)})`;
    // Only a chain to the right is flat, so that the text reads back as the same structure.
    const text = `${detail.lhs.#spell(0)} ${detail.rel} ${detail.rhs.#spell(op)}`;
    return outerOp === 0 || needsParentheses(op, outerOp) ? `(${text})` : text;
  }
}
