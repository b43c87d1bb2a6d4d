import type { Repo } from "@solvkit/core";
import type { ReadResult } from "../common/load.js";
import type { KeyOptions } from "../pubkey/read.js";
import type { RpmHeaderOptions } from "../rpm/package.js";
import type { MdkRepositoryOptions } from "./mdk-files.js";
import type { ProductsOptions } from "./product-files.js";
import type { RpmFilesOptions } from "./rpm-files.js";
import type { SusetagsRepositoryOptions } from "./susetags-files.js";

export type { MdkRepositoryOptions, ProductsOptions, RpmFilesOptions, SusetagsRepositoryOptions };

/** Adds the packages of .rpm files, all or none. */
export async function loadRpmFiles(
  repo: Repo,
  paths: readonly string[],
  options: RpmFilesOptions = {},
): Promise<ReadResult> {
  return (await import("./rpm-files.js")).loadRpmFiles(repo, paths, options);
}

/**
 * The main file of the rpm database of the system in `root`, or undefined if it has none. Links are followed within
 * the root, and a place that cannot be looked at is an error.
 */
export async function findRpmdb(root: string): Promise<string | undefined> {
  return (await import("./rpmdb-files.js")).findRpmdb(root);
}

/** Adds the packages of an rpm database, given its main file or its folder. A write-ahead log beside it is read too. */
export async function loadRpmdb(repo: Repo, path: string, options: RpmHeaderOptions = {}): Promise<ReadResult> {
  return (await import("./rpmdb-files.js")).loadRpmdb(repo, path, options);
}

/** As {@link loadRpmdb}, for the public keys in the database. */
export async function loadRpmdbKeys(repo: Repo, path: string, options: KeyOptions = {}): Promise<ReadResult> {
  const { bytes, ...content } = await (await import("./rpmdb-files.js")).readRpmdbFiles(path, options);
  return (await import("../pubkey/read.js")).readRpmdbKeys(repo, bytes, { ...options, ...content });
}

/** Adds the product of each `.prod` file in a folder such as `/etc/products.d`, all or none. */
export async function loadProducts(repo: Repo, folder: string, options: ProductsOptions = {}): Promise<ReadResult> {
  return (await import("./product-files.js")).loadProducts(repo, folder, options);
}

/** Adds the product, packages and patterns of a susetags repository, or of its `descr` folder alone, all or none. */
export async function loadSusetagsRepository(
  repo: Repo,
  folder: string,
  options: SusetagsRepositoryOptions = {},
): Promise<ReadResult> {
  return (await import("./susetags-files.js")).loadSusetagsRepository(repo, folder, options);
}

/** Adds the packages of a Mageia or Mandriva medium, given its folder or its `media_info`, all or none. */
export async function loadMdkRepository(
  repo: Repo,
  folder: string,
  options: MdkRepositoryOptions = {},
): Promise<ReadResult> {
  return (await import("./mdk-files.js")).loadMdkRepository(repo, folder, options);
}
