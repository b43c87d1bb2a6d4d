export {
  FetchError,
  type FetchErrorCode,
  type FetchErrorDetails,
  type FileCheckErrorCode,
  FileCheckException,
  SignatureCheckException,
  type SignatureErrorCode,
} from "./errors.js";
export type { AccessOptions, Credentials } from "./media/access.js";
export type { Address } from "./media/address.js";
export type { DirectoryEntry, Medium, MediumFile, MediumRequest, Validators } from "./media/medium.js";
export { unverifiedText } from "./openpgp/clear-signed.js";
export { type GoodSignature, type KeyInfo, Keyring } from "./openpgp/keyring.js";
export type { SignaturePolicy, SignedData, VerifyOptions } from "./openpgp/verify-input.js";
export type { FetchedFile } from "./queue/fetch-file.js";
export { type EnqueueDirOptions, type EnqueueOptions, Fetcher } from "./queue/fetcher.js";
export type { OnMediaLocation } from "./queue/location.js";
export { MediaSetAccess, type MediaSetOptions } from "./queue/media-set-access.js";
export type { FetcherOptions, KeyDecision, StartOptions } from "./queue/options.js";
export { type BatchOptions, Downloader, type DownloaderOptions } from "./transfer/downloader.js";
export type { BatchProgress } from "./transfer/progress.js";
export type {
  DownloadRequest,
  DownloadResult,
  Expectation,
  FileChecker,
  FileProgress,
  Origin,
  ReadRequest,
} from "./transfer/request.js";
