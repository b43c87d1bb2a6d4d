import { MAX_DEP_DEPTH, parseRichDep } from "@solvkit/core/internal";
import type { Load } from "./load.js";
import { type Place, quote } from "./read-error.js";

/**
 * The id of a rich dependency, or 0 if it is malformed. One past the nesting limit is refused: it may be well-formed,
 * and a plan without it would be wrong.
 */
export function readRichDep(load: Load, text: string, place: () => Place): number {
  return parseRichDep(load.store, text, () => {
    throw load.error("LIMIT_EXCEEDED", `the dependency ${quote(text)} nests deeper than ${MAX_DEP_DEPTH}`, place());
  });
}
