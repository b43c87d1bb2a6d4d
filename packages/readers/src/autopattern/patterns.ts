import { knownId, PROVIDES, REL_EQ, REQUIRES } from "@solvkit/core/internal";
import type { Load } from "../common/load.js";
import { type Hint, hintsOf, percentDecode } from "./hints.js";
import type { StandIns } from "./stand-ins.js";

const COPIED = [knownId("solvable:installtime"), knownId("solvable:category")];
const VISIBLE = knownId("solvable:isvisible");

function applyHint({ area, store }: Load, pattern: number, { name, argument, value }: Hint): void {
  const { strings } = store;
  if (name === "visible" && argument === "") {
    if (value) area.setStr(pattern, VISIBLE, value);
    else area.setVoid(pattern, VISIBLE);
  } else if (value === undefined) return;
  else if (name === "category") {
    const key = argument === "" || argument === "en" ? "solvable:category" : `solvable:category:${argument}`;
    area.setStr(pattern, strings.intern(key), value);
  } else if (argument !== "") return;
  else if (name === "icon" || name === "order") area.setStr(pattern, knownId(`solvable:${name}`), value);
  else if (name === "includes" || name === "extends") {
    area.addId(pattern, knownId(`solvable:${name}`), strings.intern(`pattern:${value}`));
  }
}

/** Adds the pattern of package `p`, which provides `pattern() = encodedName`. */
export function addPattern(load: Load, standIns: StandIns, p: number, encodedName: string): void {
  const { store, writer } = load;
  const { strings, rels, solvables } = store;
  // A leading dot marks a package that only holds what other patterns share.
  if (encodedName === "" || encodedName.startsWith(".")) return;
  const pattern = standIns.begin(p, `pattern:${percentDecode(encodedName)}`, solvables.evr[p], COPIED);
  if (pattern === 0) return;
  writer.addDep(REQUIRES, rels.intern(solvables.name[p], REL_EQ, solvables.evr[p]));
  writer.addDep(PROVIDES, rels.intern(strings.intern("autopattern()"), REL_EQ, solvables.name[p]));
  writer.endSolvable(pattern);
  for (const hint of hintsOf(store, p, "pattern-")) applyHint(load, pattern, hint);
}
