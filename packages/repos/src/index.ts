export { nativeArch } from "./architecture.js";
export { defaultCacheDir } from "./cache/cache-folder.js";
export type { DownloadedPackage, DownloadOptions } from "./download/download-packages.js";
export { isTransferError, RepoError, type RepoErrorCode } from "./errors.js";
export { downloadPackages, refresh } from "./lazy-entries.js";
export { loadPool } from "./load-pool.js";
export type { LoadedPool } from "./loaded-pool.js";
export type {
  LoadOptions,
  Part,
  RefreshOptions,
  RepoInput,
  SourceOptions,
  TransferOptions,
  TrustOptions,
} from "./options.js";
export type { RefreshResult } from "./refresh.js";
export type { PackageFile, Source, SourceDescription, SourceKind, Trust } from "./source.js";
