/** What the package managers and the facade need beyond the public API. Nothing here is stable. */
export { booleanOf, listItems, significantLines, textOf } from "./config-text.js";
export { PACKAGE_LISTS, PacmanConf } from "./kinds/pacman/conf-file.js";
export {
  evrParts,
  matchNevra,
  type Nevra,
  type NevraMatch,
  nevraReadings,
  packagesFitting,
  packagesNamed,
} from "./kinds/rpm/nevra.js";
export { chosenStreams, enableStreams } from "./kinds/rpm/streams.js";
export { indexerFor } from "./lazy-entries.js";
export type { RepoSetting, TunedOptions, Tuning, ZyppFolders } from "./options.js";
export type { IndexOrigin, IndexSpan } from "./plan/plan.js";
export { indexSpansOf, rankingOf, sourceIndexesOf } from "./pool-origins.js";
