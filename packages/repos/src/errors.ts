import { SolvkitError } from "@solvkit/core";
import { codeOf, printable } from "@solvkit/errors/internal";

/** The stable reasons for which this package itself fails. */
export type RepoErrorCode =
  | "INVALID_SOURCE"
  | "INVALID_CONFIG"
  | "NO_INDEX"
  | "OFFLINE"
  | "INDEX_EXPIRED"
  | "INDEX_NOT_YET_VALID"
  | "INDEX_OUTDATED"
  | "SOURCE_CHANGED";

/** A source that cannot be used. The message is one line, `place: reason`, and holds no credentials. */
export class RepoError extends SolvkitError {
  override readonly name: string = "RepoError";
  declare readonly code: RepoErrorCode;

  constructor(code: RepoErrorCode, place: string, reason: string) {
    super(code, printable(`${place}: ${reason}`));
  }
}

const FETCHER_ERRORS = ["FetchError", "FileCheckException", "SignatureCheckException"];
const BAD_SETTINGS = ["INVALID_URL", "INVALID_OPTION", "INVALID_NETRC", "INVALID_KEYRING", "UNSUPPORTED_SCHEME"];

/** Whether a download, checksum or signature failed, as opposed to the input being wrong. */
export function isTransferError(error: unknown): boolean {
  if (error instanceof RepoError) return /^(OFFLINE|INDEX_.*|SOURCE_CHANGED)$/.test(error.code);
  return error instanceof Error && FETCHER_ERRORS.includes(error.name) && !BAD_SETTINGS.includes(codeOf(error));
}
