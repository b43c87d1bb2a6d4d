export { readComps } from "./comps.js";
export { readDeltainfo, streamDeltainfo } from "./deltainfo.js";
export {
  type ModuleBuild,
  type ModuleData,
  type ModuleDefault,
  type ModuleRequirements,
  modulesOf,
} from "./module-data.js";
export { applyModules, type ModuleOptions, type ModuleState } from "./module-filter.js";
export { readModules } from "./modules-yaml.js";
export { type RpmMdOptions, readRpmMd, streamRpmMd } from "./packages.js";
export { parseRepomd, type Repomd, type RepomdPart, type RepomdProduct, readRepomd } from "./repomd.js";
export { readUpdateinfo, streamUpdateinfo, type UpdateinfoOptions } from "./updateinfo.js";
