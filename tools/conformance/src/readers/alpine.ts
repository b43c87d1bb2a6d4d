import { readFileSync } from "node:fs";
import { Pool, type Solvable } from "@solvkit/core";
import { loadFile } from "@solvkit/readers/node";
import { agreement, type Check, ensure } from "../harness/check.js";
import { corpusPath } from "../harness/corpus.js";
import { runPeer } from "../harness/peer.js";

/** The words of each field, as an index would spell them. */
function fieldsOf(solvable: Solvable): Record<string, string[]> {
  const deps = (list: string): string[] => solvable.lookupDeps(`solvable:${list}`).map(String);
  const words = (key: string): string[] =>
    solvable.lookup(`solvable:${key}`).map((item) => `${"value" in item && item.value}`);
  const digest = Buffer.from(solvable.lookupChecksum("solvable:hdrid")?.hex ?? "", "hex");
  return {
    C: [`Q1${digest.toString("base64")}`],
    P: [solvable.name],
    V: [solvable.evr],
    A: [solvable.arch],
    S: words("downloadsize"),
    I: words("installsize"),
    t: words("buildtime"),
    k: words("providerpriority"),
    o: [solvable.lookupSourcePackage() ?? ""],
    D: [...deps("requires"), ...deps("conflicts").map((dep) => `!${dep}`)],
    p: deps("provides").filter((dep) => dep !== `${solvable.name}=${solvable.evr}`),
    i: deps("supplements").flatMap((dep) => dep.split(" & ")),
  };
}

function differingFields(solvable: Solvable, stanza: string): string[] {
  const sorted = (words: string[]): string => [...new Set(words)].sort().join(" ");
  return Object.entries(fieldsOf(solvable)).flatMap(([letter, words]) => {
    const written = new RegExp(`^${letter}:(.+)`, "m").exec(stanza)?.[1].split(" ") ?? [];
    return sorted(words) === sorted(written) ? [] : `${letter}:${sorted(words)} is not ${sorted(written)}`;
  });
}

/** Debian's libsolv does not read Alpine's formats, so what solvkit read is spelled out again and compared with the text. */
export const ALPINE_CHECKS: Check[] = ["APKINDEX.tar.gz", "installed"].map((name) => ({
  name: `Alpine ${name} spells out as it was written`,
  async run() {
    const path = corpusPath("alpine-3.17", name);
    const text = name === "installed" ? readFileSync(path, "utf8") : runPeer("tar", ["-xOf", path, "APKINDEX"]).stdout;
    const stanzas = text.trim().split("\n\n");
    const solvables = (await loadFile(new Pool({ dist: "apk" }).addRepo("own"), path)).solvables();
    ensure(solvables.length === stanzas.length, `${solvables.length} packages were read of ${stanzas.length}`);
    const differences = solvables.flatMap((solvable, at) => {
      const found = differingFields(solvable, stanzas[at]);
      return found.length === 0 ? [] : `${solvable}: ${found.join("; ")}`;
    });
    return agreement(solvables.length, differences, "packages agree");
  },
}));
