import { compareText } from "@solvkit/core/internal";
import type { Reporter } from "../common/load.js";
import { RpmHeader } from "../rpm/header.js";
import { TAG } from "../rpm/tags.js";
import { bdbRecords } from "./bdb.js";
import { DatabaseFile, type DatabaseRecord } from "./database-file.js";
import { layoutOf } from "./magic.js";
import { ndbRecords } from "./ndb.js";
import { sqliteRecords } from "./sqlite.js";

/** The name under which rpm keeps public keys among its packages. */
export const KEY_PACKAGE = "gpg-pubkey";

/** What belongs to a database besides its main file. */
export interface RpmdbCompanions {
  /** The content of `rpmdb.sqlite-wal`, if that file exists. The newest transactions may be only there. */
  readonly writeAheadLog?: Uint8Array;
}

/** A package or key of a database. */
export interface RpmdbEntry {
  readonly number: number;
  readonly name: string;
  readonly header: RpmHeader;
}

function recordsOf(input: Uint8Array, reporter: Reporter, log: Uint8Array | undefined): DatabaseRecord[] {
  if (input.length === 0) throw reporter.error("EMPTY_INPUT", "the file is empty");
  const file = new DatabaseFile(input, reporter);
  const layout = layoutOf(input);
  if (layout === undefined) throw reporter.error("WRONG_FORMAT", "this is not an rpm database");
  return layout === "sqlite" ? sqliteRecords(file, log) : layout === "ndb" ? ndbRecords(file) : bdbRecords(file);
}

/** The entries of a database in any layout, by name and then by number. */
export function rpmdbEntries(input: Uint8Array, reporter: Reporter, companions: RpmdbCompanions): RpmdbEntry[] {
  const entries = recordsOf(input, reporter, companions.writeAheadLog).map(({ number, blob, offset }) => {
    const header = new RpmHeader(blob, reporter, offset);
    return { number, name: header.text(TAG.name) ?? "", header };
  });
  return entries.sort((a, b) => compareText(a.name, b.name) || a.number - b.number);
}
