import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Pool } from "@solvkit/core";
import { loadFile } from "@solvkit/readers/node";
import { writeSolv } from "@solvkit/readers/solv";
import { agreement, type Check } from "../harness/check.js";
import { corpusPath } from "../harness/corpus.js";
import { differences } from "./compare.js";
import { dumpRepo, dumpWithLibsolv } from "./dump.js";

/** What the round trips of whole repositories leave out. */
export const SOLV_EXTENSION_CHECK: Check = {
  name: "libsolv joins a version 9 .solv file and its extension",
  async run({ scratch }) {
    const folder = scratch();
    const repo = new Pool({ policy: "libsolv" }).addRepo("own");
    await loadFile(repo, corpusPath("zchunk/primary.xml.zck"));
    const [main, extension] = [join(folder, "main.solv"), join(folder, "extension.solv")];
    const isBulky = (key: string): boolean => /^solvable:(filelist|description)$/.test(key);
    writeFileSync(main, writeSolv(repo, { keys: (key) => !isBulky(key), userData: Uint8Array.of(1, 2, 3) }));
    writeFileSync(extension, writeSolv(repo, { keys: isBulky }));
    const calls = [
      ["add_solv", main],
      ["add_solv", extension, "REPO_EXTEND_SOLVABLES|REPO_LOCALPOOL"],
    ] as const;
    const [joined] = dumpWithLibsolv([{ dist: "rpm", stride: 1, calls }], folder);
    return agreement(repo.size, differences(dumpRepo(repo, 1), joined), "solvables agree");
  },
};
