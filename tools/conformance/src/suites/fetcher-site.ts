import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { Downloader, FetchError, Fetcher, type FetcherOptions, Keyring, MediaSetAccess } from "@solvkit/fetcher";
import { agreement, type Check, ensure } from "../harness/check.js";
import { corpusPath } from "../harness/corpus.js";

const GOOD_TREES = ["baseindex", "complexdir", "contentindex"];
const BAD_TREES = ["complexdir-broken", "contentindex-broken-digest"];
const BAD_FILE = "subdir1/subdir1-file2.txt";

type Scheme = "http" | "dir";

/** Fetches one tree of the site, every file of which must be in a signed index. Gives the refusal, if any. */
async function fetchTree(tree: string, scheme: Scheme, destination: string, options: FetcherOptions) {
  const site = corpusPath("fetcher-site");
  const server = createServer(({ url = "" }, response) => {
    readFile(join(site, url)).then(
      (content) => response.end(content),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const base = scheme === "dir" ? site : `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const downloader = new Downloader({ env: {} });
  const fetcher = new Fetcher({ autoAddIndexes: "all", ...options });
  fetcher.enqueueDigestedDir(tree, { recursive: true });
  try {
    await fetcher.start(destination, new MediaSetAccess(base, { downloader }));
    return undefined;
  } catch (error) {
    if (error instanceof FetchError) return error;
    throw error;
  } finally {
    await downloader.close();
    server.close();
  }
}

/** The site was signed in 2008, with DSA and SHA-1. */
async function trust(): Promise<FetcherOptions> {
  const keyring = await Keyring.fromFiles([corpusPath("fetcher-site", "contentindex", "content.key")]);
  return { keyring, allowWeak: true };
}

function filesBelow(root: string): string[] {
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" });
  return paths.filter((path) => statSync(join(root, path)).isFile());
}

function fetchesGoodTrees(scheme: Scheme): Check {
  return {
    name: `good trees over ${scheme}`,
    async run({ scratch }) {
      const destination = scratch();
      const wanted: string[] = [];
      for (const tree of GOOD_TREES) {
        const refusal = await fetchTree(tree, scheme, destination, await trust());
        ensure(!refusal, `${tree} was refused: ${refusal?.message}`);
        const files = filesBelow(corpusPath("fetcher-site", tree)).filter((path) => !path.endsWith("directory.yast"));
        wanted.push(...files.map((path) => join(tree, path)));
      }
      const fetched = filesBelow(destination);
      const isCopy = (path: string) =>
        readFileSync(join(destination, path)).equals(readFileSync(corpusPath("fetcher-site", path)));
      const all = [...new Set([...wanted, ...fetched])];
      const wrong = all.filter((path) => !wanted.includes(path) || !fetched.includes(path) || !isCopy(path));
      return agreement(all.length, wrong, "files are exact copies");
    },
  };
}

function refusesBadTrees(scheme: Scheme): Check {
  return {
    name: `bad trees over ${scheme}`,
    async run({ scratch }) {
      const wrong: string[] = [];
      for (const tree of BAD_TREES) {
        const destination = scratch();
        const refusal = await fetchTree(tree, scheme, destination, await trust());
        const named = refusal?.code === "CHECKSUM_MISMATCH" && refusal.source?.endsWith(BAD_FILE);
        if (!named) wrong.push(`${tree}: ${refusal?.message ?? "accepted"}`);
        else if (existsSync(join(destination, tree, BAD_FILE))) wrong.push(`${tree}: the bad file was kept`);
      }
      return agreement(BAD_TREES.length, wrong, "trees are refused for their wrong digest");
    },
  };
}

function refusesWithout(option: keyof FetcherOptions, code: string): Check {
  return {
    name: `good trees without ${option}`,
    async run({ scratch }) {
      const wrong: string[] = [];
      for (const tree of GOOD_TREES) {
        const destination = scratch();
        const refusal = await fetchTree(tree, "http", destination, { ...(await trust()), [option]: undefined });
        if (refusal?.code !== code) wrong.push(`${tree}: ${refusal?.message ?? "accepted"}`);
        else if (filesBelow(destination).length > 0) wrong.push(`${tree}: files were kept`);
      }
      return agreement(GOOD_TREES.length, wrong, `trees are refused as ${code}`);
    },
  };
}

/** libzypp's test site of signed SHA1SUMS and content indexes, served on loopback and read in place. */
export const checks: Check[] = [
  ...(["http", "dir"] as const).flatMap((scheme) => [fetchesGoodTrees(scheme), refusesBadTrees(scheme)]),
  refusesWithout("keyring", "UNTRUSTED_KEY"),
  refusesWithout("allowWeak", "WEAK_SIGNATURE"),
];
