import { FileCheckException, SignatureCheckException, type SignaturePolicy } from "@solvkit/fetcher";
import type { Definition } from "../definition.js";
import type { TrustOptions } from "../options.js";

/** What signatures of a repository are held to. */
export function signaturePolicy(options: TrustOptions, definition: Definition | undefined): SignaturePolicy {
  return { date: options.verificationDate, allowWeak: options.allowWeak || definition?.signatures?.allowWeak };
}

/** A signed index vouches for a file only through a checksum, `type:hex`, that cannot be forged. */
export function checkStrength(
  checksum: string | undefined,
  source: string,
  options: TrustOptions,
  definition: Definition | undefined,
): void {
  if (options.allowUnsigned || definition?.signatures?.isWaived) return;
  if (checksum === undefined)
    throw new FileCheckException("NO_CHECKSUM", "the index has no checksum for it", { source });
  const [type] = checksum.split(":");
  if ((type === "md5" || type === "sha1") && !signaturePolicy(options, definition).allowWeak) {
    throw new SignatureCheckException(
      "WEAK_SIGNATURE",
      `the index has only a weak ${type} checksum for it; to use it all the same, allow weak signatures`,
      {
        source,
      },
    );
  }
}
