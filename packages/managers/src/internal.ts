/** The interface between the facade and the managers. Nothing here is stable. */
export const loadEdsp = (): Promise<typeof import("./apt/edsp.js")> => import("./apt/edsp.js");
export { refusal } from "./common/outcome.js";
export { Overrides } from "./common/overrides.js";
export { RootFiles } from "./common/root-files.js";
export { isPackageFile, isPseudoName, nameIn, partOf, splitTag } from "./common/spec-syntax.js";
export { guessFromRoot, ownerOf } from "./detect.js";
export type * from "./manager.js";
export { loadManager, MANAGERS } from "./table.js";
