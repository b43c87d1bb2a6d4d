import { checkChoice } from "../../choice.js";
import type { Pool } from "../pool.js";
import { selectByCanonicalName } from "./by-canonical-name.js";
import { selectByFile } from "./by-file.js";
import { type NameOptions, selectByName } from "./by-name.js";
import { applyScope, type SelectionElement } from "./elements.js";
import { Selection, type SelectionKind } from "./selection.js";

const KINDS: readonly SelectionKind[] = ["file", "name", "provides", "canonical"];

/** The options of `pool.select()`. `glob`, `relation` and `dotArch` are on by default, the others off. */
export interface SelectOptions extends NameOptions {
  /** The readings to try; all by default. They are tried in the order file, name, provides, canonical. */
  readonly by?: readonly SelectionKind[];
}

function selectKind(pool: Pool, kind: SelectionKind, text: string, options: NameOptions): SelectionElement[] {
  if (kind === "file") return selectByFile(pool, text, options);
  return kind === "canonical" ? selectByCanonicalName(pool, text, options) : selectByName(pool, kind, text, options);
}

/** The first reading of the text that matches anything wins. */
export function select(pool: Pool, text: string, given: SelectOptions): Selection {
  const options = {
    ...given,
    glob: given.glob ?? true,
    relation: given.relation ?? true,
    dotArch: given.dotArch ?? true,
  };
  const allowed = given.by?.map((kind) => checkChoice("kind of selection", kind, KINDS)) ?? KINDS;
  for (const kind of KINDS) {
    const found = allowed.includes(kind) ? selectKind(pool, kind, text, options) : [];
    const elements = applyScope(pool, found, options);
    if (elements.length > 0) return new Selection(pool, elements, kind);
  }
  return new Selection(pool, []);
}
