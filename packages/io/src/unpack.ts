// The entry point for programs that only read data and want the quickest start.
export { fileError, IoError, type IoErrorCode } from "./io-error.js";
export { type Compression, detectCompression } from "./unpack/compression.js";
export {
  type ByteSource,
  type OpenOptions,
  openUnpacked,
  readUnpacked,
  type UnpackedStream,
  type UnpackOptions,
} from "./unpack/open-unpacked.js";
export { prepareUnpack } from "./unpack/prepare-unpack.js";
