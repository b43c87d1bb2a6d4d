import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { readTar, readUnpacked } from "@solvkit/io";
import { type Catalog, openCatalog } from "solvkit";
import { runSolverTest } from "../apk/solver-tests.js";
import { agreement, type Check, ensure, skips } from "../harness/check.js";
import { corpusPath } from "../harness/corpus.js";
import { differences, open, ownOutcomes, randomNames } from "../plans/outcomes.js";
import { alpine } from "../plans/repositories.js";

const LOST_FIELDS = 3;

/** The text index without what the conversion lost: the packages that `converted` lacks, and their lists of provides. */
async function withoutLostFields(converted: Catalog): Promise<[string, string[]]> {
  const [index] = readTar(await readUnpacked(alpine().files[0]), { filter: ({ name }) => name === "APKINDEX" });
  const byName = new Map(converted.pool.solvables().map((solvable) => [solvable.name, solvable]));
  const lost: string[] = [];
  const stanzas = Buffer.from(index.data)
    .toString()
    .trim()
    .split("\n\n")
    .flatMap((stanza) => {
      const name = /^P:(.*)/m.exec(stanza)?.[1] ?? "";
      const provides = byName.get(name)?.lookupDeps("solvable:provides");
      if (provides !== undefined && (provides.length > 1 || !/^p:/m.test(stanza))) return stanza;
      lost.push(`the ${provides ? "provides" : "version"} of ${name}`);
      return provides ? stanza.replace(/\np:.*/, "") : [];
    });
  return [stanzas.join("\n\n"), lost];
}

/** apk's own solver tests, and the files that apk 3 made. */
export const checks: Check[] = [
  {
    name: "apk's solver tests give apk's packages",
    async run({ scratch }) {
      const folder = corpusPath("apk-solver");
      const names = readdirSync(folder).filter((name) => name.endsWith(".test"));
      const wrong: string[] = [];
      const left: string[] = [];
      for (const name of names) {
        const { skipped, difference } = await runSolverTest(join(folder, name), scratch());
        if (skipped) left.push(`${name} (${skipped})`);
        if (difference) wrong.push(`${name}: ${difference}`);
      }
      const reason = `solvkit lacks the option of ${left.join(", ")}`;
      return agreement(names.length - left.length, wrong, "tests agree") + skips(left.length, reason);
    },
  },
  {
    name: "an index of version 3 gives the plans of the one that it was converted from",
    async run({ seed, quick, scratch }) {
      const converted = await open({ ...alpine(), files: [corpusPath("apk-v3/alpine-3.17-converted.adb")] }, "native");
      const [text, lost] = await withoutLostFields(converted);
      ensure(
        lost.length === LOST_FIELDS,
        `The conversion lost ${LOST_FIELDS} fields, not ${lost.slice(0, 10).join(", ")}`,
      );
      const file = join(scratch(), "APKINDEX");
      writeFileSync(file, text);
      const original = await open({ ...alpine(), files: [file] }, "native");
      const requests = randomNames(original, seed, quick ? 300 : Number.POSITIVE_INFINITY).map((name) => ({
        install: [name],
      }));
      const lines = differences(
        requests,
        await ownOutcomes(converted, requests),
        await ownOutcomes(original, requests),
        "version 2",
      );
      return (
        agreement(requests.length, lines, "answers agree") +
        skips(lost.length, `the conversion lost ${lost.join(", ")}`)
      );
    },
  },
  {
    name: "what apk 3 signed and hashed is accepted",
    async run({ scratch }) {
      const server = createServer(({ url = "" }, response) => {
        const [, index, file] = url.split("/");
        const isVariant = file.endsWith(".adb") && index !== "repo";
        response.end(readFileSync(corpusPath("apk-v3", isVariant ? `variants/${index}.adb` : `repo/x86_64/${file}`)));
      });
      await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
      const { port } = server.address() as { port: number };
      const trusts = { repo: "index", "zstd-rsa": "index", "plain-unsigned": "none", "deflate6-short-hash": "none" };
      const wrong: string[] = [];
      try {
        for (const [index, trust] of Object.entries(trusts)) {
          const catalog = await openCatalog({
            repos: [`http://127.0.0.1:${port}/${index}/Packages.adb`],
            arch: "x86_64",
            keyrings: [corpusPath("apk-v3/keys")],
            allowUnsigned: trust === "none",
            cacheDir: scratch(),
            network: { env: {} },
          });
          const plan = await catalog.resolve({ install: ["teapot", "manuals"] });
          const files = plan.ok ? await plan.download({ dest: scratch() }) : [];
          if (files.length !== 6) wrong.push(`${index}: ${files.length} packages, where apk takes 6`);
        }
      } finally {
        server.close();
      }
      return agreement(Object.keys(trusts).length, wrong, "indexes lead to verified downloads");
    },
  },
];
