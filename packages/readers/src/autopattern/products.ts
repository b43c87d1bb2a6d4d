import { knownId, OBSOLETES, PROVIDES, REL_EQ, REQUIRES } from "@solvkit/core/internal";
import type { Load } from "../common/load.js";
import { addProductUrl, addUpdateRepository, setEndOfLife } from "../products/attributes.js";
import { type Hint, hintsOf, percentDecode, smallestValue } from "./hints.js";
import type { StandIns } from "./stand-ins.js";

const COPIED = [knownId("solvable:distribution")];
const TEXTS = new Map([
  ["label", knownId("product:shortlabel")],
  ["register-target", knownId("product:regtarget")],
  ["register-flavor", knownId("product:regflavor")],
  ["type", knownId("product:type")],
  ["cpeid", knownId("solvable:cpeid")],
]);

function addObsoletes({ store, writer }: Load, { dep, argument }: Hint): void {
  const { strings, rels } = store;
  const name = strings.intern(`product:${percentDecode(argument)}`);
  writer.addDep(OBSOLETES, dep > 0 ? name : rels.intern(name, rels.op(dep), rels.right(dep)));
}

function applyHint(load: Load, product: number, hint: Hint): void {
  const { name, argument, value } = hint;
  const key = TEXTS.get(name);
  if (argument !== "") {
    if (name === "obsoletes") addObsoletes(load, hint);
    else if (name === "url" && value !== undefined) addProductUrl(load, product, argument, value);
  } else if (name === "endoflife") setEndOfLife(load, product, value ?? "");
  else if (value === undefined) return;
  else if (key !== undefined) load.area.setStr(product, key, value);
  else if (name === "flags") load.area.addId(product, knownId("product:flags"), load.store.strings.intern(value));
  else if (name === "updates-repoid") addUpdateRepository(load, product, value);
}

/** Adds the product of package `p`, which provides `product() = encodedName`, if it also provides a version of it. */
export function addProduct(load: Load, standIns: StandIns, p: number, encodedName: string): void {
  const { store, writer } = load;
  const { strings, rels, solvables } = store;
  const versioned = strings.find(`product(${encodedName})`);
  const evr = encodedName === "" ? 0 : smallestValue(store, p, versioned);
  const product = evr && standIns.begin(p, `product:${percentDecode(encodedName)}`, evr, COPIED);
  if (product === 0) return;
  writer.addDep(REQUIRES, rels.intern(versioned, REL_EQ, evr));
  writer.addDep(PROVIDES, rels.intern(strings.intern("autoproduct()"), REL_EQ, solvables.name[p]));
  for (const hint of hintsOf(store, p, "product-")) applyHint(load, product, hint);
  writer.endSolvable(product);
}
