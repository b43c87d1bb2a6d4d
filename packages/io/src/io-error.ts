import { SolvkitError } from "@solvkit/errors";
import { codeOf, messageOf, printable } from "@solvkit/errors/internal";

/** The stable reasons for which this package fails. */
export type IoErrorCode =
  | "FILE_NOT_FOUND"
  | "IS_DIRECTORY"
  | "NOT_DIRECTORY"
  | "PERMISSION_DENIED"
  | "DISK_FULL"
  | "SYMLINK_LOOP"
  | "FILE_ERROR"
  | "TRUNCATED_DATA"
  | "DAMAGED_DATA"
  | "UNSUPPORTED_FORMAT"
  | "SIZE_LIMIT"
  | "UNSAFE_PATH"
  | "INVALID_CHECKSUM"
  | "INVALID_ARGUMENT"
  | "LOCK_TIMEOUT"
  | "PROGRAM_NOT_FOUND"
  | "PROGRAM_FAILED"
  | "PROGRAM_TIMEOUT";

/** A failure of this package. The message is one line: `path: reason`. */
export class IoError extends SolvkitError {
  override readonly name = "IoError";
  /** What kind of failure this is. */
  declare readonly code: IoErrorCode;
  /** The cause in words, without the path. */
  readonly reason: string;
  /** The file or program concerned, when known. */
  readonly path: string | undefined;

  constructor(code: IoErrorCode, reason: string, options: { path?: string | undefined; cause?: unknown } = {}) {
    const message = options.path === undefined ? reason : `${options.path || '""'}: ${reason}`;
    super(code, printable(message), options.cause === undefined ? undefined : { cause: options.cause });
    this.reason = reason;
    this.path = options.path;
  }
}

const SYSTEM_ERRORS: Readonly<Record<string, readonly [IoErrorCode, string]>> = {
  ENOENT: ["FILE_NOT_FOUND", "no such file or directory"],
  EISDIR: ["IS_DIRECTORY", "is a directory, not a file"],
  ENOTDIR: ["NOT_DIRECTORY", "a part of the path is not a directory"],
  EACCES: ["PERMISSION_DENIED", "permission denied"],
  EPERM: ["PERMISSION_DENIED", "operation not permitted"],
  EROFS: ["PERMISSION_DENIED", "the file system is read-only"],
  ENOSPC: ["DISK_FULL", "no space left on the device"],
  EDQUOT: ["DISK_FULL", "the disk quota is used up"],
  ELOOP: ["SYMLINK_LOOP", "too many levels of symbolic links"],
  ENAMETOOLONG: ["FILE_ERROR", "the name is too long"],
  ERR_INVALID_ARG_VALUE: ["INVALID_ARGUMENT", "is not a valid path"],
  ERR_FS_FILE_TOO_LARGE: ["SIZE_LIMIT", "is too large to be read whole"],
};

/** Turns an error of `node:fs` into a one-line {@link IoError} about `path`. */
export function fileError(error: unknown, path: string): IoError {
  if (error instanceof IoError) return error;
  const [code, reason] = SYSTEM_ERRORS[codeOf(error)] ?? ["FILE_ERROR", messageOf(error)];
  return new IoError(code, reason, { path, cause: error });
}

/** Adds `path` to an {@link IoError} that has none. Other errors pass unchanged. */
export function withPath(error: unknown, path: string | undefined): unknown {
  if (!(error instanceof IoError) || error.path !== undefined || path === undefined) return error;
  return new IoError(error.code, error.reason, { path, cause: error.cause });
}

/** The error for data in `format` that ends too early. */
export function truncated(format: string): IoError {
  return new IoError("TRUNCATED_DATA", `the ${format} data is cut off`);
}

/** The error for data that breaks the rules of `format`. */
export function damaged(format: string, detail: string): IoError {
  return new IoError("DAMAGED_DATA", `the ${format} data is damaged (${detail})`);
}

/** The error for valid data that uses a feature which is not implemented. */
export function unsupported(feature: string): IoError {
  return new IoError("UNSUPPORTED_FORMAT", `${feature} is not supported`);
}

/** The error for data that unpacks to more than `limit` bytes. */
export function tooLarge(limit: number): IoError {
  const size = limit > 0 && limit % 2 ** 20 === 0 ? `${limit / 2 ** 20} MiB` : `${limit} bytes`;
  return new IoError("SIZE_LIMIT", `the content is larger than the limit of ${size}`);
}
