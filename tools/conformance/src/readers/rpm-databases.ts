import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readUnpacked } from "@solvkit/io";
import { readRpmdb } from "@solvkit/readers/rpmdb";
import { corpusFile } from "../harness/corpus.js";
import { runPeer, runPython } from "../harness/peer.js";
import { without } from "./compare.js";
import type { Source, Step } from "./source.js";

/** Makes `root` a system whose sqlite database holds the headers of `packed`. */
function prepareRoot(layout: string, packed: string, root: string): void {
  const database = join(root, "var/lib/rpm");
  mkdirSync(database, { recursive: true });
  writeFileSync(join(root, ".rpmmacros"), "%_dbpath /var/lib/rpm\n%_db_backend sqlite\n");
  const unpacked = join(layout === "ndb" ? root : database, basename(packed, ".xz"));
  writeFileSync(unpacked, runPeer("xz", ["-dc", packed]).bytes);
  // Debian's rpm has no ndb, and reads Berkeley DB only to convert it.
  if (layout === "ndb") runPython("ndb_to_sqlite.py", [unpacked, join(database, "rpmdb.sqlite")]);
  if (layout !== "sqlite") runPeer("rpm", ["--dbpath", database, "--rebuilddb"], { env: { HOME: root } });
}

/** The rpm databases, which libsolv reads through librpm. */
export const RPMDB_SOURCES: Source[] = ["sqlite", "ndb", "bdb"].map((layout) => ({
  name: `rpm database (${layout})`,
  dist: "rpm",
  quickStride: 3,
  // The cookie stands for the file on disk, and a conversion numbers the packages anew.
  allow: without("repository:rpmdbcookie", ...(layout === "sqlite" ? [] : ["rpm:dbid"])),
  steps(root): Step[] {
    const packed = corpusFile(`rpmdb/${layout}`, /\.xz$/);
    prepareRoot(layout, packed, root);
    return [{ call: ["add_rpmdb", root], load: async (repo) => readRpmdb(repo, await readUnpacked(packed)) }];
  },
}));
