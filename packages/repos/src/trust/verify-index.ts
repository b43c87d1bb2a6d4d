import { SignatureCheckException, unverifiedText } from "@solvkit/fetcher";
import type { Definition } from "../definition.js";
import { RepoError } from "../errors.js";
import type { IndexPlace, Layout } from "../kinds/layout.js";
import type { Context } from "../plan/context.js";
import type { Trust } from "../source.js";
import { withWayOut } from "./advice.js";
import { type KeyFile, keyFilesFor, keyringOf } from "./keys.js";
import { signaturePolicy } from "./strength.js";

/** An index as it came from a mirror. */
export interface RawIndex {
  readonly layout: Layout;
  readonly place: IndexPlace;
  readonly bytes: Uint8Array;
  readonly signature: Uint8Array | undefined;
  readonly label: string;
}

/** Why an index may be used. */
export interface Verdict {
  readonly trust: Trust;
  /** What the signature covers. Only this is read. */
  readonly content: Uint8Array;
  /** The fingerprints of the OpenPGP keys that the trust rests on. */
  readonly signedBy?: readonly string[] | undefined;
  readonly warning?: string | undefined;
}

/** The repository that an index is of. */
export interface Scope {
  readonly definition: Definition;
  readonly context: Context;
}

async function contentOf({ place, bytes, label }: RawIndex): Promise<Uint8Array> {
  if (typeof place.signature === "function") return (await place.signature()).signedPart(bytes, label);
  return place.signature === "clear-signed" ? Buffer.from(unverifiedText(bytes, { name: label })) : bytes;
}

/** Returns the fingerprints of the OpenPGP keys that signed. */
async function checkSignature(index: RawIndex, files: readonly KeyFile[], { definition, context }: Scope) {
  const { place, bytes, signature, label } = index;
  const policy = { ...signaturePolicy(context.options, definition), name: label };
  if (typeof place.signature === "function") {
    await (await place.signature()).verify(bytes, files, label, policy.allowWeak);
    return undefined;
  }
  const keyring = await keyringOf(files, definition, context);
  const { fingerprint, cosigners = [] } = await (place.signature === "clear-signed"
    ? keyring.verifyClearSigned(bytes, policy)
    : keyring.verifyDetached(bytes, signature, policy));
  return [fingerprint, ...cosigners].sort();
}

/** Some servers answer every request with a page, and so do the login screens of networks. */
function checkNotWebPage({ bytes, label }: RawIndex): void {
  if (!/^\W*<(!doctype html|html)/i.test(Buffer.from(bytes.subarray(0, 256)).toString())) return;
  throw new RepoError("NO_INDEX", label, "the server sent an HTML page in place of the index");
}

/** What is left to vouch for a repository whose index has no good signature. */
async function withoutSignature(
  index: RawIndex,
  error: SignatureCheckException,
  files: readonly KeyFile[],
  scope: Scope,
): Promise<Verdict> {
  const { definition, context } = scope;
  const { index: demand, isWaived } = definition.signatures ?? {};
  const { code, message } = error;
  if (code === "BAD_SIGNATURE" && isWaived && demand === undefined) {
    return { trust: "none", content: await contentOf(index), warning: `${message}; it is used all the same` };
  }
  if (code === "BAD_SIGNATURE" && demand !== "unasked") throw withWayOut(error);
  if (isWaived && (code === "UNSIGNED" || demand !== "if-present"))
    return { trust: "none", content: await contentOf(index) };
  if (context.options.allowUnsigned) {
    return { trust: "none", content: await contentOf(index), warning: `${message}; it is used all the same` };
  }
  const isExcused = code === "UNSIGNED" || demand === "unasked" || (code === "UNKNOWN_KEY" && demand === "optional");
  if (!isExcused || demand === "required" || !index.layout.signsPackages) throw withWayOut(error);
  if (files.length === 0) {
    const reason = `${error.reason}, and there is no key to check its packages with`;
    throw withWayOut(
      new SignatureCheckException(code, reason, { source: index.label }),
      "give the vendor's key as a keyring",
    );
  }
  const warning = demand ? undefined : `${message}; the signature of each package is checked when it is downloaded`;
  const { keys } = await keyringOf(files, definition, context);
  return {
    trust: "packages",
    content: index.bytes,
    warning,
    signedBy: keys.map(({ fingerprint }) => fingerprint).sort(),
  };
}

/** Decides what vouches for a repository, or refuses it with the reason. */
export async function verifyIndex(index: RawIndex, scope: Scope): Promise<Verdict> {
  checkNotWebPage(index);
  const files = await keyFilesFor(scope.definition, scope.context);
  try {
    const signedBy = await checkSignature(index, files, scope);
    return { trust: "index", content: await contentOf(index), signedBy };
  } catch (error) {
    if (!(error instanceof SignatureCheckException)) throw error;
    return withoutSignature(index, error, files, scope);
  }
}
