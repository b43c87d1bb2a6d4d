export { type ArEntry, isAr, readAr } from "./archive/ar.js";
export {
  isTar,
  readTar,
  streamTar,
  type TarEntry,
  type TarEntryType,
  type TarHeader,
  type TarOptions,
} from "./archive/tar.js";
export { Chksum, type ChksumType } from "./chksum.js";
export {
  type AtomicWriteOptions,
  type WritableData,
  writeFileAtomic,
  writeFileAtomicSync,
} from "./files/atomic-write.js";
export { joinInside, resolveInRoot } from "./files/confine.js";
export { acquireLock, type Lock, type LockOptions, withLock } from "./files/lock.js";
export { type FileType, PathInfo } from "./files/path-info.js";
export { PathName } from "./files/path-name.js";
export { type GzipMember, type GzipOptions, gzip, gzipMembers, gzipSync } from "./formats/gzip.js";
export { type RunOptions, type RunResult, runProgram } from "./run-program.js";
export * from "./unpack.js";
