import { knownId } from "@solvkit/core/internal";
import type { Load } from "./load.js";

const KEYS = (["delta:locdir", "delta:locname", "delta:locevr", "delta:locsuffix"] as const).map(knownId);

/** Stores the path of a delta rpm in the four parts that `lookupDeltaLocation()` joins again. */
export function setDeltaLocation({ area, store }: Load, delta: number, path: string): void {
  const slash = path.lastIndexOf("/");
  const directory = path.slice(0, Math.max(slash, 0)).replace(/^\.(\/|$)/, "");
  const file = path.slice(slash + 1);
  const pieces = file.split(".");
  const suffixPieces = /\.(delta|patch)\.rpm$/.test(file) ? 3 : 2;
  const suffix = pieces.splice(Math.max(pieces.length - suffixPieces, 1)).join(".");
  const [name, ...version] = pieces.join(".").split("-");
  [directory, name, version.join("-"), suffix].forEach((part, index) => {
    if (part !== "") area.setId(delta, KEYS[index], store.strings.intern(part));
  });
}
