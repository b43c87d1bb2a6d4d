export type { PackageInfoOptions } from "../common/pkginfo.js";
export { type ArchDatabaseFile, type ArchDatabaseOptions, readArchDatabase, streamArchDatabase } from "./database.js";
export { readArchPackageInfo } from "./package-info.js";
