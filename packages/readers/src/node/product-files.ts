import { join } from "node:path";
import type { Repo } from "@solvkit/core";
import { readUnpacked, resolveInRoot } from "@solvkit/io";
import { loadIntoAsync, type ReadOptions, type ReadResult } from "../common/load.js";
import { addProduct } from "../products/read.js";
import { namesIn } from "./disk.js";
import { statIfThere } from "./stat-if-there.js";

/** The options of `loadProducts()`. */
export interface ProductsOptions extends Omit<ReadOptions, "file"> {
  /** The system that the folder's path and all links are relative to. There, a missing folder means no products. */
  readonly root?: string;
}

/** Adds the product of each `.prod` file of a folder, in the order of their names. */
export function loadProducts(repo: Repo, folder: string, options: ProductsOptions): Promise<ReadResult> {
  const { root, signal } = options;
  const locate = (path: string): string => (root === undefined ? path : resolveInRoot(root, path));
  return loadIntoAsync(repo, options, async (load) => {
    if (root !== undefined && statIfThere(locate(folder)) === undefined) return;
    const base = statIfThere(locate(join(folder, "baseproduct")));
    for (const name of namesIn(locate(folder)).filter((each) => each.endsWith(".prod"))) {
      const path = locate(join(folder, name));
      const content = await readUnpacked(path, { signal });
      const stats = statIfThere(path);
      addProduct(load.forFile(path), content, {
        referenceFile: name,
        installTime: stats && stats.ctimeMs / 1000,
        baseProduct: base !== undefined && base.ino === stats?.ino && base.dev === stats.dev,
      });
    }
  });
}
