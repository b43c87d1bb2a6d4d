import {
  CONFLICTS,
  ENHANCES,
  OBSOLETES,
  PRE_REQUIRES,
  PROVIDES,
  RECOMMENDS,
  REQUIRES,
  SUGGESTS,
  SUPPLEMENTS,
} from "@solvkit/core/internal";

/** The tags of the dependency lists, in the order they are written. */
export const LIST_TAGS: ReadonlyMap<string, number> = new Map([
  ["Req", REQUIRES],
  ["Prq", PRE_REQUIRES],
  ["Prv", PROVIDES],
  ["Obs", OBSOLETES],
  ["Con", CONFLICTS],
  ["Rec", RECOMMENDS],
  ["Sup", SUPPLEMENTS],
  ["Sug", SUGGESTS],
  ["Enh", ENHANCES],
]);

/** The tags of the attributes that are arrays of dependencies. */
export const DEP_ARRAY_TAGS: ReadonlyMap<string, string> = new Map([
  ["Ipr", "solvable:prereq_ignoreinst"],
  ["Cns", "solvable:constrains"],
  ["Owr", "solvable:orderwithrequires"],
]);

/** The tags of the other attributes that follow the vendor. */
export const VALUE_TAGS: ReadonlyMap<string, { readonly key: string; readonly type: "ids" | "text" | "time" }> =
  new Map([
    ["Flv", { key: "solvable:buildflavor", type: "ids" }],
    ["Bvr", { key: "solvable:buildversion", type: "text" }],
    ["Trf", { key: "solvable:track_features", type: "ids" }],
    ["Tim", { key: "solvable:buildtime", type: "time" }],
    ["Itm", { key: "solvable:installtime", type: "time" }],
  ]);
