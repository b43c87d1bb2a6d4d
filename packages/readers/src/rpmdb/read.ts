import type { Repo } from "@solvkit/core";
import { knownId } from "@solvkit/core/internal";
import { loadInto, type ReadResult } from "../common/load.js";
import { addTriggers } from "../rpm/dependencies.js";
import { addPackage, type RpmHeaderOptions } from "../rpm/package.js";
import { KEY_PACKAGE, type RpmdbCompanions, rpmdbEntries } from "./entries.js";

const DATABASE_ID = knownId("rpm:dbid");

/** The options of {@link readRpmdb}. */
export interface RpmdbOptions extends RpmHeaderOptions, RpmdbCompanions {}

/** Adds the packages of `rpmdb.sqlite`, `Packages.db` or `Packages`, sorted by name. Public keys are left out. */
export function readRpmdb(repo: Repo, input: Uint8Array, options: RpmdbOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => {
    for (const { number, name, header } of rpmdbEntries(input, load, options)) {
      if (name === KEY_PACKAGE) continue;
      options.signal?.throwIfAborted();
      const p = addPackage(load, header, options);
      load.area.setNum(p, DATABASE_ID, number);
      addTriggers(load, header, p);
    }
  });
}
