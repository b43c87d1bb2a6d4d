import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { FetchError, Keyring } from "@solvkit/fetcher";
import { IoError, writeFileAtomic } from "@solvkit/io";
import { cacheFolder } from "../cache/cache-folder.js";
import type { Definition } from "../definition.js";
import { readWhole } from "../file-access.js";
import type { Context } from "../plan/context.js";
import { publicUrl } from "../urls.js";

/** The content of one key file. */
export interface KeyFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The caller named it, so a fault in it is an error and not a warning. */
  readonly isRequired: boolean;
  /** Of its keys, only these count. */
  readonly fingerprints?: readonly string[] | undefined;
}

/** Whether the file holds one of apk's keys. */
export function isPem({ bytes }: KeyFile): boolean {
  return /-----BEGIN (RSA )?PUBLIC KEY-----/.test(Buffer.from(bytes.subarray(0, 200)).toString("latin1"));
}

/** The keys that the caller gave. */
export function givenKeys({ options, disk }: Context): KeyFile[] {
  return (options.keyrings ?? []).flatMap((name): KeyFile[] => {
    const path = resolve(name);
    if (!disk.require(path, name).isDirectory()) return [{ name, bytes: disk.read(path), isRequired: true }];
    const files = disk.names(path).map((one) => join(path, one));
    const keys = files.filter(
      (file) => /\.(gpg|asc|pgp|pub|key|pem)$|GPG-KEY/.test(basename(file)) && disk.isFile(file),
    );
    return keys.map((file) => ({ name: file, bytes: disk.read(file), isRequired: false }));
  });
}

async function fetchKey(url: string, definition: Definition, context: Context): Promise<Uint8Array | undefined> {
  const { options } = context;
  const copy = join(cacheFolder(options, "remote"), "keys", createHash("sha256").update(url).digest("hex"));
  const usesCache = options.cache !== false;
  if (options.offline) return usesCache && existsSync(copy) ? readWhole(copy) : undefined;
  const network = await context.network();
  try {
    const bytes = await network.downloader.read({ ...network.accessTo(definition), mirrors: [url], revalidate: true });
    if (usesCache)
      await writeFileAtomic(copy, bytes).catch((error) => error instanceof IoError || Promise.reject(error));
    return bytes;
  } catch (error) {
    if (!(error instanceof FetchError)) throw error;
    context.warn(error.message);
    return usesCache && existsSync(copy) ? readWhole(copy) : undefined;
  }
}

async function configuredKeys(definition: Definition, context: Context) {
  const { files = [], urls = [], armored = [], imported } = definition.keys ?? {};
  const keys: KeyFile[] = armored.map((text) => ({ name: "Signed-By", bytes: Buffer.from(text), isRequired: true }));
  for (const name of files) {
    if (context.disk.isFile(name)) keys.push({ name, bytes: context.disk.read(name), isRequired: false });
    else context.warn(`${name}: this key file of "${definition.name}" is missing`);
  }
  for (const url of urls) {
    const name = publicUrl(url);
    if (url.startsWith("https:")) {
      const bytes = await fetchKey(url, definition, context);
      if (bytes) keys.push({ name, bytes, isRequired: false });
    } else if (!context.options.keyrings?.length && keys.length === 0 && !definition.signatures?.isWaived) {
      context.warn(`${name}: a key that comes without TLS is not used; check it and give it as a keyring`);
    }
  }
  return [...keys, ...((await imported?.()) ?? [])];
}

/** The key files that count for a repository. */
export async function keyFilesFor(definition: Definition | undefined, context: Context): Promise<KeyFile[]> {
  const given = givenKeys(context);
  const own = definition ? await configuredKeys(definition, context) : [];
  return definition?.keys?.isExclusive && own.length > 0 ? own : [...given, ...own];
}

/** The OpenPGP keys among the files. */
export async function keyringOf(
  files: readonly KeyFile[],
  definition: Definition | undefined,
  context: Context,
): Promise<Keyring> {
  let keyring = new Keyring();
  for (const { name, bytes, isRequired, fingerprints } of files.filter((file) => !isPem(file))) {
    try {
      const read = await Keyring.from([bytes], { name });
      keyring = await keyring.merge(fingerprints ? read.only(fingerprints) : read);
    } catch (error) {
      if (isRequired || !(error instanceof FetchError)) throw error;
      if (bytes.length > 0) context.warn(error.message);
    }
  }
  const { fingerprints = [], revoked = [] } = definition?.keys ?? {};
  if (fingerprints.length > 0) return keyring.only(fingerprints);
  if (revoked.length === 0) return keyring;
  return keyring.only(keyring.keys.map((key) => key.fingerprint).filter((one) => !revoked.includes(one)));
}
