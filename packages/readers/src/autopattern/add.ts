import type { Repo } from "@solvkit/core";
import { loadInto, type ReadOptions, type ReadResult } from "../common/load.js";
import { smallestValue } from "./hints.js";
import { addPattern } from "./patterns.js";
import { addProduct } from "./products.js";
import { StandIns } from "./stand-ins.js";

/**
 * Adds a solvable `pattern:X` for each package that provides `pattern() = X`, and `product:X` for each that provides
 * `product() = X`. Those that exist are left alone. The installed repository gets no products, which come from
 * `products.d` there, so set `pool.installed` first. In a pool without such provides no package is looked at.
 */
export function addAutoPatterns(repo: Repo, options: ReadOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => {
    const { store, writer } = load;
    const standIns = new StandIns(load);
    const addEach = (provide: string, add: typeof addPattern): void => {
      const marker = store.strings.find(provide);
      if (marker === 0) return;
      for (const p of store.solvableIds(writer.repo)) {
        const name = smallestValue(store, p, marker);
        if (name !== 0 && !store.isSource(p)) add(load, standIns, p, store.strings.text(name));
      }
    };
    addEach("pattern()", addPattern);
    if (writer.repo.id !== store.installed) addEach("product()", addProduct);
  });
}
