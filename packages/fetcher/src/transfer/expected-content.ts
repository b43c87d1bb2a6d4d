import { Chksum, type ChksumType } from "@solvkit/io";
import { FetchError, FileCheckException } from "../errors.js";
import type { ReadRequest } from "./request.js";

/** A checksum in either of the forms that callers give. */
export function toChksum(checksum: Chksum | string | undefined): Chksum | undefined {
  return typeof checksum === "string" ? Chksum.parse(checksum) : checksum;
}

/** Refuses an option that is not a whole number of at least `least`. */
export function checkCount(name: string, value: number | undefined, least = 0): void {
  if (value === undefined || ((Number.isSafeInteger(value) || value === Infinity) && value >= least)) return;
  throw new FetchError("INVALID_OPTION", `${name} must be a whole number of at least ${least}, not ${value}`);
}

/** The error for content that has another checksum than it should. */
export function checksumMismatch(actual: Chksum, expected: Chksum, source: string): FileCheckException {
  const reason = `the ${expected.type} checksum is ${actual.hex()}, but should be ${expected.hex()}`;
  return new FileCheckException("CHECKSUM_MISMATCH", reason, { source });
}

/** The contents that a request accepts. */
export class ExpectedContent {
  /** The hash functions needed to tell. */
  readonly hashTypes: readonly ChksumType[];
  /** Whether a checksum guards every accepted content, so that bytes of any origin may be joined. */
  readonly pinned: boolean;
  readonly #variants: { size: number | undefined; checksum: Chksum | undefined }[];
  readonly #maxSize: number;

  constructor(request: Pick<ReadRequest, "size" | "checksum" | "alternates" | "maxSize">) {
    // An alternate that says nothing must not let everything pass.
    this.#variants = [request, ...(request.alternates ?? [])]
      .map(({ size, checksum }) => ({ size, checksum: toChksum(checksum) }))
      .filter(({ size, checksum }) => size !== undefined || checksum !== undefined);
    if (this.#variants.some(({ checksum }) => checksum)) {
      this.#variants = this.#variants.filter(({ checksum }) => checksum);
    }
    for (const { size } of this.#variants) checkCount("size", size);
    checkCount("maxSize", request.maxSize);
    this.#maxSize = request.maxSize ?? Infinity;
    this.hashTypes = [...new Set(this.#variants.flatMap(({ checksum }) => checksum?.type ?? []))];
    this.pinned = this.hashTypes.length > 0;
  }

  /** Fails once `bytes` are more than any accepted content has. */
  checkLimit(bytes: number, source: string): void {
    if (bytes > this.#maxSize) {
      throw new FileCheckException("TOO_LARGE", `the file is larger than the limit of ${this.#maxSize} bytes`, {
        source,
      });
    }
    if (this.#variants.length > 0 && this.#variants.every(({ size }) => size !== undefined && bytes > size)) {
      const reason = `the file is larger than the announced ${this.#variants[0]?.size} bytes`;
      throw new FileCheckException("SIZE_MISMATCH", reason, { source });
    }
  }

  /** Fails unless some accepted content has this size. */
  checkSize(bytes: number, source: string): void {
    if (this.#variants.length > 0 && this.#ofSize(bytes).length === 0) {
      const reason = `the file has ${bytes} bytes, but should have ${this.#variants[0]?.size}`;
      throw new FileCheckException("SIZE_MISMATCH", reason, { source });
    }
    this.checkLimit(bytes, source);
  }

  /** Fails unless a whole file of this size and these checksums is accepted. */
  check(bytes: number, sums: readonly Chksum[], source: string): void {
    this.checkSize(bytes, source);
    const wanted = this.#ofSize(bytes).flatMap(({ checksum }) => checksum ?? []);
    const [first] = wanted;
    if (!first || wanted.some((checksum) => sums.some((sum) => sum.equals(checksum)))) return;
    throw checksumMismatch(sums.find((sum) => sum.type === first.type) ?? first, first, source);
  }

  #ofSize(bytes: number) {
    return this.#variants.filter(({ size }) => size === undefined || size === bytes);
  }
}
