import { SolvkitError } from "@solvkit/errors";
import { codeOf, messageOf, printable } from "@solvkit/errors/internal";

/** Why a signature was refused. */
export type SignatureErrorCode =
  | "UNSIGNED"
  | "UNKNOWN_KEY"
  | "UNTRUSTED_KEY"
  | "BAD_SIGNATURE"
  | "MALFORMED_SIGNATURE"
  | "UNSUPPORTED_SIGNATURE"
  | "SIGNATURE_EXPIRED"
  | "KEY_EXPIRED"
  | "KEY_REVOKED"
  | "WEAK_SIGNATURE";

/** Why a file's content was refused. */
export type FileCheckErrorCode =
  "SIZE_MISMATCH" | "TOO_LARGE" | "CHECKSUM_MISMATCH" | "NO_CHECKSUM" | "CHECK_FAILED" | SignatureErrorCode;

/** The stable reasons for which this package fails. */
export type FetchErrorCode =
  | "NOT_FOUND"
  | "UNAUTHORIZED"
  | "FORBIDDEN"
  | "SERVER_ERROR"
  | "CONNECTION_FAILED"
  | "TIMEOUT"
  | "TLS_FAILED"
  | "PROXY_FAILED"
  | "BAD_REDIRECT"
  | "UNREADABLE_SOURCE"
  | "INVALID_URL"
  | "UNSUPPORTED_SCHEME"
  | "NEEDS_MOUNT"
  | "INVALID_OPTION"
  | "INVALID_NETRC"
  | "INVALID_INDEX"
  | "INVALID_KEYRING"
  | "ABORTED"
  | FileCheckErrorCode;

/** What a {@link FetchError} can carry beside its code and reason. */
export interface FetchErrorDetails {
  /** The URL or file concerned. It is printed, so it must hold no secret. */
  source?: string | undefined;
  /** Whether the same request may succeed later, and so is tried again. */
  transient?: boolean | undefined;
  /** The milliseconds that the server asked to wait. */
  retryAfter?: number | undefined;
  /** The last failure of each mirror. */
  failures?: readonly FetchError[] | undefined;
}

/** A failure to get or to trust a file. The message is one line, `source: reason`, and holds no credentials. */
export class FetchError<Code extends FetchErrorCode = FetchErrorCode> extends SolvkitError {
  override readonly name: string = "FetchError";
  /** What kind of failure this is. */
  declare readonly code: Code;
  /** The cause in words, without the source. */
  readonly reason: string;
  /** The URL, without user, password and query, or the file concerned. */
  readonly source: string | undefined;
  /** Whether the same request may succeed later. */
  readonly transient: boolean;
  /** The milliseconds that the server asked to wait. */
  readonly retryAfter: number | undefined;
  /** The last failure of each mirror, when several were tried. */
  readonly failures: readonly FetchError[];

  constructor(code: Code, reason: string, details: FetchErrorDetails = {}) {
    super(code, printable(details.source === undefined ? reason : `${details.source}: ${reason}`));
    this.reason = printable(reason);
    this.source = details.source;
    this.transient = details.transient ?? false;
    this.retryAfter = details.retryAfter;
    this.failures = details.failures ?? [];
  }
}

/** A file arrived, and was refused. */
export class FileCheckException<Code extends FileCheckErrorCode = FileCheckErrorCode> extends FetchError<Code> {
  override readonly name: string = "FileCheckException";
}

/** A file was refused for its signature, or for having none. */
export class SignatureCheckException extends FileCheckException<SignatureErrorCode> {
  override readonly name: string = "SignatureCheckException";
}

/** Whether the server was out of reach, as opposed to refusing. */
export function isNoAnswer(error: FetchError): boolean {
  return error.code === "TIMEOUT" || error.code === "CONNECTION_FAILED";
}

/** The first line of what was thrown. */
export function summaryOf(error: unknown): string {
  return messageOf(error).split("\n")[0] || codeOf(error);
}
