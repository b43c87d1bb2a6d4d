import { summaryOf } from "../errors.js";
import { isSameAlgorithm, type Verifier } from "./algorithms.js";
import { Fields } from "./fields.js";
import type { PublicKey } from "./public-key.js";
import { SIGNATURE_TYPE, type Signature } from "./signature.js";

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** Finds out whether one key made one signature over the data given to `update`. Dates are not looked at. */
export class SignatureCheck {
  readonly signature: Signature;
  readonly signer: PublicKey;
  /** What keeps the check from being made, such as a curve that this Node.js lacks. */
  readonly unsupported: string | undefined;
  readonly #verifier: Verifier | undefined;
  #afterCarriageReturn = false;

  constructor(signature: Signature, signer: PublicKey) {
    this.signature = signature;
    this.signer = signer;
    try {
      this.#verifier = signature.unsupported ? undefined : signer.material.verifier(signature.hash);
      this.unsupported = signature.unsupported;
    } catch (error) {
      this.unsupported = summaryOf(error);
    }
    this.#verifier?.update(signature.salt);
  }

  update(chunk: Uint8Array): void {
    let start = 0;
    if (this.signature.type === SIGNATURE_TYPE.text && chunk.length > 0) {
      for (let at = chunk.indexOf(LINE_FEED); at >= 0; at = chunk.indexOf(LINE_FEED, at + 1)) {
        if (at === 0 ? this.#afterCarriageReturn : chunk[at - 1] === CARRIAGE_RETURN) continue;
        this.#verifier?.update(chunk.subarray(start, at));
        this.#verifier?.update("\r");
        start = at;
      }
      this.#afterCarriageReturn = chunk.at(-1) === CARRIAGE_RETURN;
    }
    this.#verifier?.update(chunk.subarray(start));
  }

  /** Can be asked once. */
  passes(): boolean {
    const { trailer, values, algorithm } = this.signature;
    if (!this.#verifier || !isSameAlgorithm(algorithm, this.signer.algorithm)) return false;
    try {
      this.#verifier.update(trailer);
      return this.#verifier.accepts(new Fields(values));
    } catch {
      return false;
    }
  }
}

/** Whether `signer` made the signature over `data`. */
export function isSignedBy(signature: Signature, signer: PublicKey, data: Buffer): boolean {
  const check = new SignatureCheck(signature, signer);
  check.update(data);
  return check.passes();
}
