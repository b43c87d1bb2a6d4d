import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { invalidArgument } from "@solvkit/core/internal";
import { type DownloadRequest, FileCheckException, type FileChecker } from "@solvkit/fetcher";
import { Chksum, IoError, joinInside } from "@solvkit/io";
import { definitionsOf } from "../config/entries.js";
import type { Definition } from "../definition.js";
import { RepoError } from "../errors.js";
import { attempt } from "../file-access.js";
import { KINDS } from "../kinds/table.js";
import type { SourceOptions, TransferOptions, TrustOptions } from "../options.js";
import { Context, withContext } from "../plan/context.js";
import { type Network, withQuery } from "../remote/network.js";
import { offlineError } from "../remote/remote-site.js";
import type { PackageFile } from "../source.js";
import { checkStrength } from "../trust/strength.js";
import { fileNameOf, pathOfUrl, publicUrl } from "../urls.js";
import { PackageSignatures } from "./package-signatures.js";

/** The options of `downloadPackages()`. `repos` and `root` only supply credentials and keys. */
export interface DownloadOptions extends SourceOptions, TrustOptions, TransferOptions {
  /** The folder for the files. It is made if it is missing. */
  readonly dest: string;
  /** Where keys that a configuration names by URL are kept. */
  readonly cacheDir?: string | undefined;
  /** Verify the files of local repositories where they are, and return those paths, instead of copying them. */
  readonly inPlace?: boolean | undefined;
  /** Gets each trusted key that signed one of the rpm packages, once and armored, as `rpm --import` takes it. */
  readonly onSigningKey?: ((key: string) => void) | undefined;
}

/** A verified package on this machine. */
export interface DownloadedPackage {
  readonly path: string;
  /** `cached` if it was there already. */
  readonly status: "downloaded" | "cached";
  readonly size: number;
}

/** Each file's own name in `dest`. Different files of one name each get a folder named after their content. */
function destinations(files: readonly PackageFile[], dest: string): string[] {
  const identityOf = (file: PackageFile): string => file.checksum ?? file.controlChecksum ?? file.urls[0];
  const contents = new Map<string, Set<string>>();
  const names = files.map((file) => {
    if (file.urls.length === 0 || !file.urls.every((url) => URL.canParse(url))) {
      throw new RepoError("INVALID_SOURCE", file.repo, "a package has no valid URL; refresh the repository");
    }
    const name = fileNameOf(file.urls[0]);
    if (name.includes("/"))
      throw new IoError("UNSAFE_PATH", "this is not a file name", { path: publicUrl(file.urls[0]) });
    contents.set(name, (contents.get(name) ?? new Set<string>()).add(identityOf(file)));
    return name;
  });
  return names.map((name, index) => {
    const isShared = contents.get(name)?.size !== 1;
    const folder = isShared ? new Chksum("sha256").add(identityOf(files[index])).hex().slice(0, 12) : "";
    return joinInside(join(dest, folder), name);
  });
}

async function hasChecksum(path: string, checksum: string | undefined): Promise<boolean> {
  if (checksum === undefined || !existsSync(path)) return false;
  const expected = Chksum.parse(checksum);
  return expected.equals(await Chksum.ofFile(expected.type, path));
}

async function verifyControl({ dist }: PackageFile, checksum: string, path: string, label: string): Promise<void> {
  const control = KINDS[dist]?.control;
  if (control === undefined) throw invalidArgument(`${label}: ${dist} packages have no control checksum`);
  await control.verify(path, checksum, label);
}

/** Turns package files into transfers with all their checks. */
class Requests {
  private readonly context: Context;
  private readonly network: Network;
  private readonly definitions: readonly Definition[];
  private readonly signatures: PackageSignatures;

  constructor(context: Context, network: Network, definitions: readonly Definition[]) {
    this.signatures = new PackageSignatures(context, network);
    this.context = context;
    this.network = network;
    this.definitions = definitions;
  }

  /** Undefined if the file is there and verified, and no server may be asked. */
  async requestFor(file: PackageFile, destination: string): Promise<DownloadRequest | undefined> {
    const { options } = this.context;
    const { size, checksum, controlChecksum, trust } = file;
    const definition = this.definitionOf(file);
    const label = publicUrl(file.urls[0]);
    // A signature of the package makes up for a weak checksum, if the configuration is at hand to check it with.
    const restsOnIndex = trust === "index" && definition?.signatures?.packages !== "required";
    if (restsOnIndex && controlChecksum === undefined) checkStrength(checksum, label, options, definition);
    const local = file.urls.filter((url) => pathOfUrl(url) !== undefined);
    const mirrors = (options.offline && local.length > 0 ? local : file.urls).map((url) => withQuery(url, definition));
    const checker: FileChecker = async (path, origin) => {
      const from = origin ? [mirrors[origin.mirror]] : mirrors;
      if (controlChecksum) await verifyControl(file, controlChecksum, path, origin?.url ?? label);
      await this.signatures.check(file, path, { definition, destination, mirrors: from });
    };
    // The downloader keeps a file that is there only if it has a checksum of the whole to go by.
    const known = checksum ?? (controlChecksum && (await this.checksumIfGood(destination, checker)));
    if (options.offline && local.length === 0) {
      if (!(await hasChecksum(destination, known))) throw offlineError(label);
      await checker(destination, undefined);
      return undefined;
    }
    return { ...this.network.accessTo(definition), mirrors, destination, size, checksum: known, checker };
  }

  /** The path of a file on this machine that passes its checks. The others are left to the downloader to explain. */
  async verifiedInPlace(file: PackageFile, { checker }: DownloadRequest): Promise<string | undefined> {
    const path = file.trust === "local" ? pathOfUrl(file.urls[0]) : undefined;
    if (path === undefined) return undefined;
    try {
      const stats = attempt(path, () => statSync(path));
      if (!stats.isFile() || stats.size !== (file.size ?? stats.size)) return undefined;
      if (!(await hasChecksum(path, file.checksum))) return undefined;
    } catch (error) {
      if (error instanceof IoError) return undefined;
      throw error;
    }
    await checker?.(path, undefined);
    return path;
  }

  /** The trusted keys that the signatures within a package name. */
  async signingKeysOf(file: PackageFile, path: string): Promise<string[]> {
    if (file.trust === "none") return [];
    const keys: string[] = [];
    for (const packet of (await KINDS[file.dist]?.signaturesIn?.(path)) ?? []) {
      const key = await (await this.signatures.keyringFor(this.definitionOf(file))).exportSigner(packet);
      if (key !== undefined) keys.push(key);
    }
    return keys;
  }

  private definitionOf({ repo, urls }: PackageFile): Definition | undefined {
    const serves = ({ mirrors }: Definition): boolean =>
      mirrors.some((one) => urls[0].startsWith(`${publicUrl(one)}/`));
    const named = this.definitions.find(({ name }) => name === repo);
    return named && serves(named) ? named : (this.definitions.find(serves) ?? named);
  }

  private async checksumIfGood(path: string, checker: FileChecker): Promise<string | undefined> {
    try {
      const checksum = await Chksum.ofFile("sha256", path);
      await checker(path, undefined);
      return checksum.toString();
    } catch (error) {
      if (error instanceof IoError || error instanceof FileCheckException) return undefined;
      throw error;
    }
  }
}

/** Makes sure that every file is there, and verified. */
export function downloadPackages(
  files: readonly PackageFile[],
  options: DownloadOptions,
): Promise<DownloadedPackage[]> {
  if (!options.dest) throw invalidArgument("Name a folder to download into");
  const repos = options.repos ?? (options.root === undefined ? [] : undefined);
  return withContext(new Context({ ...options, repos }), async (context) => {
    const places = destinations(files, resolve(options.dest));
    const network = await context.network();
    const maker = new Requests(context, network, await definitionsOf(context));
    const requests: DownloadRequest[] = [];
    const inPlace = new Map<string, string>();
    for (const [path, file] of new Map(places.map((one, index) => [one, files[index]]))) {
      const request = await maker.requestFor(file, path);
      const own = request && options.inPlace ? await maker.verifiedInPlace(file, request) : undefined;
      if (own !== undefined) inPlace.set(path, own);
      else if (request) requests.push(request);
    }
    const paths = places.map((place) => inPlace.get(place) ?? place);
    const { signal, onProgress } = options;
    const results = await network.downloader.downloadAll(requests, { signal, onProgress });
    if (options.onSigningKey) {
      const keys = new Set<string>();
      for (const [index, file] of files.entries()) {
        for (const key of await maker.signingKeysOf(file, paths[index])) keys.add(key);
      }
      for (const key of keys) options.onSigningKey(key);
    }
    const byPath = new Map(requests.map(({ destination }, index) => [destination, results[index]]));
    return paths.map((path): DownloadedPackage => {
      const status = byPath.get(path)?.status === "downloaded" ? "downloaded" : "cached";
      return { path, status, size: attempt(path, () => statSync(path)).size };
    });
  });
}
