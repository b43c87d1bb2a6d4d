import { SignatureCheckException, unverifiedText } from "@solvkit/fetcher";
import type { Definition } from "../definition.js";
import { RepoError } from "../errors.js";
import type { IndexPlace, Layout } from "../kinds/layout.js";
import type { Context } from "../plan/context.js";
import type { Trust } from "../source.js";
import { type KeyFile, keyFilesFor, keyringOf } from "./keys.js";
import { signaturePolicy } from "./strength.js";

/** An index as it came from a mirror. */
export interface RawIndex {
  readonly layout: Layout;
  readonly place: IndexPlace;
  readonly bytes: Uint8Array;
  readonly signature: Uint8Array | undefined;
  readonly mirror: string;
  readonly label: string;
}

/** Why an index may be used. */
export interface Verdict {
  readonly trust: Trust;
  /** What the signature covers. Only this is read. */
  readonly content: Uint8Array;
  readonly warning?: string | undefined;
}

interface Scope {
  readonly definition: Definition;
  readonly context: Context;
}

async function contentOf({ place, bytes, label }: RawIndex): Promise<Uint8Array> {
  if (typeof place.signature === "function") return (await place.signature()).signedPart(bytes, label);
  return place.signature === "clear-signed" ? Buffer.from(unverifiedText(bytes, { name: label })) : bytes;
}

async function checkSignature(index: RawIndex, files: readonly KeyFile[], { definition, context }: Scope) {
  const { place, bytes, signature, label } = index;
  const policy = { ...signaturePolicy(context.options, definition), name: label };
  if (typeof place.signature === "function")
    return (await place.signature()).verify(bytes, files, label, policy.allowWeak);
  const keyring = await keyringOf(files, definition, context);
  await (place.signature === "clear-signed"
    ? keyring.verifyClearSigned(bytes, policy)
    : keyring.verifyDetached(bytes, signature, policy));
}

/** Some servers answer every request with a page, and so do the login screens of networks. */
function checkNotWebPage({ bytes, label }: RawIndex): void {
  if (!/^\W*<(!doctype html|html)/i.test(Buffer.from(bytes.subarray(0, 256)).toString())) return;
  throw new RepoError("NO_INDEX", label, "the server sent an HTML page in place of the index");
}

/** Decides what vouches for a repository, or refuses it with the reason. */
export async function verifyIndex(index: RawIndex, scope: Scope): Promise<Verdict> {
  const { definition, context } = scope;
  const { index: demand, isWaived } = definition.signatures ?? {};
  checkNotWebPage(index);
  const files = await keyFilesFor(definition, index.mirror, context);
  try {
    await checkSignature(index, files, scope);
    return { trust: "index", content: await contentOf(index) };
  } catch (error) {
    if (!(error instanceof SignatureCheckException) || error.code === "BAD_SIGNATURE") throw error;
    if (isWaived) return { trust: "none", content: await contentOf(index) };
    if (context.options.allowUnsigned) {
      return { trust: "none", content: await contentOf(index), warning: `${error.message}; it is used all the same` };
    }
    const isExcused = error.code === "UNSIGNED" || (error.code === "UNKNOWN_KEY" && demand === "optional");
    if (!isExcused || demand === "required" || !index.layout.signsPackages) throw error;
    const warning = demand
      ? undefined
      : `${error.message}; the signature of each package is checked when it is downloaded`;
    if (files.length > 0) return { trust: "packages", content: index.bytes, warning };
    const reason = `${error.reason}, and there is no key to check its packages with`;
    throw new SignatureCheckException(error.code, reason, { source: index.label });
  }
}
