export { IniFileSet, type IniFileSetOptions } from "./files/file-set.js";
export { INIParser, type IniFileOptions, SysConfig } from "./files/parser.js";
