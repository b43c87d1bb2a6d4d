import { SignatureCheckException, type SignatureErrorCode } from "@solvkit/fetcher";

const WAYS_OUT: Readonly<Partial<Record<SignatureErrorCode, string>>> = {
  UNSIGNED: "to use it all the same, allow unsigned data",
  UNKNOWN_KEY: "give the vendor's key as a keyring",
  KEY_EXPIRED: "get the vendor's renewed key or, for an old snapshot, give a verification date",
  SIGNATURE_EXPIRED: "for an old snapshot, give a verification date",
  KEY_REVOKED: "get the vendor's new key",
  WEAK_SIGNATURE: "to use it all the same, allow weak signatures",
  UNSUPPORTED_SIGNATURE: "check it with gpgv, and then allow unsigned data",
  BAD_SIGNATURE: "try again later or on another mirror",
  MALFORMED_SIGNATURE: "try again later or on another mirror",
};

/** The same refusal, ending with what can be done about it. */
export function withWayOut(error: SignatureCheckException, wayOut = WAYS_OUT[error.code]): SignatureCheckException {
  const { code, reason, source } = error;
  return wayOut ? new SignatureCheckException(code, `${reason}; ${wayOut}`, { source }) : error;
}
