export type { DebFileOptions } from "./deb-files.js";
export {
  addFileListStub,
  attachFileLists,
  loadDebFiles,
  loadDpkgDatabase,
  loadRpmMdRepository,
} from "./deb-rpm-md-loaders.js";
export type { FileListOptions } from "./file-list-stubs.js";
export {
  detectFormat,
  type FileFormat,
  type FileKind,
  type LoadFileOptions,
  loadFile,
  type OpenSource,
  openSource,
} from "./load-file.js";
export {
  findRpmdb,
  loadMdkRepository,
  loadProducts,
  loadRpmdb,
  loadRpmdbKeys,
  loadRpmFiles,
  loadSusetagsRepository,
  type MdkRepositoryOptions,
  type ProductsOptions,
  type RpmFilesOptions,
  type SusetagsRepositoryOptions,
} from "./rpm-loaders.js";
export type { RpmMdPart, RpmMdRepositoryOptions } from "./rpm-md-repository.js";
