export { iniDialect } from "./dialects/ini.js";
export { pacmanDialect } from "./dialects/pacman.js";
export { repoDialect } from "./dialects/repo.js";
export { sysconfigDialect } from "./dialects/sysconfig.js";
export { IniDocument, type IniOptions } from "./document.js";
export type { IniEncoding } from "./encoding.js";
export { IniError, type IniErrorCode, type IniPlace } from "./errors.js";
export type { IniProblem } from "./outline.js";
export { type DeleteOptions, type IniChanges, type IniEntry, type IniObject, IniSection } from "./section.js";
export type {
  EntryDescriptor,
  EntryFailure,
  EntryMatch,
  EntrySyntax,
  IniDescriptor,
  IniDialect,
  IniPattern,
  SectionDescriptor,
} from "./syntax/dialect.js";
