import { existsSync } from "node:fs";
import { type GoodSignature, type Keyring, SignatureCheckException, type VerifyOptions } from "@solvkit/fetcher";
import { writeFileAtomic } from "@solvkit/io";
import type { Definition } from "../definition.js";
import { chunksOf, readWhole } from "../file-access.js";
import { KINDS } from "../kinds/table.js";
import type { Context } from "../plan/context.js";
import type { Network } from "../remote/network.js";
import { offlineError } from "../remote/remote-site.js";
import type { PackageFile } from "../source.js";
import { withWayOut } from "../trust/advice.js";
import { keyFilesFor, keyringOf } from "../trust/keys.js";
import { signaturePolicy } from "../trust/strength.js";
import { pathOfUrl, publicUrl } from "../urls.js";

/** Where one file comes from and goes to. */
interface Target {
  readonly definition: Definition | undefined;
  readonly mirrors: readonly string[];
  readonly destination: string;
}

/** Checks the signatures that packages have of their own. */
export class PackageSignatures {
  private readonly context: Context;
  private readonly network: Network;
  private readonly keyrings = new Map<Definition | undefined, Promise<Keyring>>();

  constructor(context: Context, network: Network) {
    this.context = context;
    this.network = network;
  }

  /** Refuses the file at `path` unless it is signed as its trust and its repository's configuration demand. */
  async check(file: PackageFile, path: string, target: Target): Promise<void> {
    const { options } = this.context;
    const { definition, mirrors, destination } = target;
    const restsOnIt = file.trust === "packages";
    const demand = restsOnIt || file.mustBeSigned ? "required" : definition?.signatures?.packages;
    if (demand === undefined || (demand === "if-present" && options.offline && !existsSync(`${destination}.sig`)))
      return;
    const policy = { ...signaturePolicy(options, definition), name: publicUrl(mirrors[0]) };
    const keyring = await this.keyringFor(definition);
    try {
      const verifyInside = KINDS[file.dist]?.verifyPackage;
      const good = await (verifyInside?.(path, keyring, policy) ?? this.verifyBeside(path, keyring, policy, target));
      const { fingerprint, cosigners = [] } = good;
      if (restsOnIt && !options.allowSourceChange) checkPinned([fingerprint, ...cosigners], file, policy.name);
    } catch (error) {
      if (!(error instanceof SignatureCheckException)) throw error;
      if (error.code === "UNSIGNED" && demand === "if-present") return;
      // A lock or plan that something else vouches for can be downloaded without the configuration and its keys.
      if (error.code === "UNKNOWN_KEY" && !restsOnIt && !definition) return;
      const isOverruled = options.allowUnsigned && error.code !== "BAD_SIGNATURE" && error.code !== "UNTRUSTED_KEY";
      if (!isOverruled) throw withWayOut(error);
      this.context.warn(`${error.message}; it is used all the same`);
    }
  }

  /** The keys that count for the packages of a repository. */
  keyringFor(definition: Definition | undefined): Promise<Keyring> {
    const { context, keyrings } = this;
    const keyring =
      keyrings.get(definition) ??
      keyFilesFor(definition, context).then((files) => keyringOf(files, definition, context));
    keyrings.set(definition, keyring);
    return keyring;
  }

  /** pacman's signature is a file of its own, which is kept beside the package. */
  private async verifyBeside(
    path: string,
    keyring: Keyring,
    policy: VerifyOptions,
    target: Target,
  ): Promise<GoodSignature> {
    const kept = `${target.destination}.sig`;
    if (path === target.destination && existsSync(kept))
      return keyring.verifyDetached(chunksOf(path), readWhole(kept), policy);
    const mirrors = target.mirrors.map((url) => url.replace(/(?=\?)|$/, ".sig"));
    if (this.context.options.offline && !pathOfUrl(mirrors[0])) throw offlineError(publicUrl(mirrors[0]));
    const request = { ...this.network.accessTo(target.definition), mirrors, optional: true, maxSize: 1024 ** 2 };
    const signature = await this.network.downloader.read(request);
    const good = await keyring.verifyDetached(chunksOf(path), signature, policy);
    if (signature) await writeFileAtomic(kept, signature);
    return good;
  }
}

function checkPinned(signers: readonly string[], { signedBy }: PackageFile, source: string): void {
  if (signedBy === undefined || signers.some((one) => signedBy.includes(one))) return;
  const reason = `it is signed by key ${signers[0]}, which the lock does not record; if the vendor has changed keys, allow the source to change`;
  throw new SignatureCheckException("UNTRUSTED_KEY", reason, { source });
}
