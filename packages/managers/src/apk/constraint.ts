import type { Dep, Pool, Solvable } from "@solvkit/core";
import { comparisonCode, REL_EQ, storeOf } from "@solvkit/core/internal";

/** One entry of the world: `[!]name[@tag][OP version]`. */
export interface Constraint {
  readonly name: string;
  readonly isBan?: boolean | undefined;
  readonly tag?: string | undefined;
  readonly operator?: string | undefined;
  /** After {@link SAME_BUILD} it is a checksum. */
  readonly version?: string | undefined;
}

export const SAME_BUILD = "><";
export const CONSTRAINT_FORM = "[!]name[@tag][OP version]";

const SPELLING = /^(!)?([^\s!@<=>~][^\s@<=>~]*)(?:@([^\s@<=>~]+))?(?:(><|[<>]?=?~|[<>]=?|=)([^\s<=>~]\S*))?$/;
const CHECKSUM = /^(Q1[\w+/]{27}=|Q2[\w+/]{43}=)$/;

/** apk knows a build by this many bytes of its checksum, whatever the kind of that. */
const IDENTITY_SIZE = 20;

/** Undefined if the text is not a constraint. */
export function parseConstraint(text: string): Constraint | undefined {
  const [, ban, name, tag, operator, version] = SPELLING.exec(text) ?? [];
  if (name === undefined) return undefined;
  if (operator !== undefined && !(operator === SAME_BUILD ? CHECKSUM : /^\d/).test(version)) return undefined;
  return { name, isBan: ban !== undefined, tag, operator, version };
}

export function formatConstraint({ name, isBan, tag, operator = "", version = "" }: Constraint): string {
  return `${isBan ? "!" : ""}${name}${tag === undefined ? "" : `@${tag}`}${operator}${version}`;
}

/** The name and version as a dependency, spelled as the readers store one. */
export function depOf(pool: Pool, { name, operator, version }: Constraint): Dep {
  const bare = pool.dep(name);
  if (operator === undefined || version === undefined) return bare;
  const isFuzzy = operator.includes("~");
  const right = pool.dep(isFuzzy ? `~${version}` : version);
  return pool.depById(storeOf(pool).rels.intern(bare.id, comparisonCode(operator) | (isFuzzy ? REL_EQ : 0), right.id));
}

function spellIdentity(digest: Buffer): string {
  return `Q1${digest.subarray(0, IDENTITY_SIZE).toString("base64")}`;
}

/** What tells one build of a version from another, as `Q1…`; undefined if the metadata does not say. */
export function identityOf(solvable: Solvable): string | undefined {
  const checksum = solvable.lookupChecksum("solvable:hdrid");
  return checksum && spellIdentity(Buffer.from(checksum.hex, "hex"));
}

/** The packages that meet a dependency, where `name><checksum` is met by that build alone. */
export function providersOf(dep: Dep): Solvable[] {
  const { pool, relation } = dep;
  if (relation === undefined || !CHECKSUM.test(relation.right.name)) return pool.whatProvides(dep);
  const wanted = spellIdentity(Buffer.from(relation.right.name.slice(2), "base64"));
  return pool.whatProvides(relation.left).filter((solvable) => identityOf(solvable) === wanted);
}
