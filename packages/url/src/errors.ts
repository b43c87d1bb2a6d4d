import { SolvkitError } from "@solvkit/errors";

/** The stable `code` of each kind of {@link UrlException}. */
export type UrlErrorCode =
  "URL_BAD_COMPONENT" | "URL_NOT_ALLOWED" | "URL_DECODING" | "URL_NOT_SUPPORTED" | "URL_PARSING";

/** The base of this package's errors. A message never quotes the URL, which may hold a password. */
export abstract class UrlException extends SolvkitError {
  abstract override readonly code: UrlErrorCode;

  constructor(message?: string, options?: ErrorOptions) {
    // Each subclass states its own code.
    super("", message ?? "", options);
  }
}

/** The scheme is missing, or a component is malformed. */
export class UrlBadComponentException extends UrlException {
  override readonly name = "UrlBadComponentException";
  override readonly code = "URL_BAD_COMPONENT";
}

/** The scheme refuses a component that is present, or requires one that is missing. */
export class UrlNotAllowedException extends UrlException {
  override readonly name = "UrlNotAllowedException";
  override readonly code = "URL_NOT_ALLOWED";
}

/** A component does not decode to text: it holds `%00` or bytes that are not UTF-8. */
export class UrlDecodingException extends UrlException {
  override readonly name = "UrlDecodingException";
  override readonly code = "URL_DECODING";
}

/** The scheme has no such parameter operation. */
export class UrlNotSupportedException extends UrlException {
  override readonly name = "UrlNotSupportedException";
  override readonly code = "URL_NOT_SUPPORTED";
}

/** The input cannot be split into components, or has no WHATWG form. */
export class UrlParsingException extends UrlException {
  override readonly name = "UrlParsingException";
  override readonly code = "URL_PARSING";
}
