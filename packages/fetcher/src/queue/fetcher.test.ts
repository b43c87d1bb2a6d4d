import { symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { type BatchProgress, Fetcher, type FetcherOptions, MediaSetAccess, type StartOptions } from "../index.js";
import { contents, digest, folder, sha256 } from "../testing/files.js";
import { makeKey } from "../testing/keys.js";
import { downloader, serve, serveFtp } from "../testing/servers.js";

const [vendor, stranger] = [await makeKey("Vendor"), await makeKey("Stranger")];
const { keyring } = vendor;
const sums = (files: Record<string, string>) =>
  Object.entries(files).reduce((text, [name, content]) => `${text}${digest("sha1", content)}  ${name}\n`, "");
const signed = async (path: string, text: string, key = vendor) => ({
  [path]: text,
  [`${path}.asc`]: await key.sign(text),
  [`${path}.key`]: key.armored,
});

/** Runs a queue. The outcome is the fetched paths, or the code of the failure. */
async function run(
  source: string | string[] | Record<string, string>,
  queue: (fetcher: Fetcher) => void,
  options: FetcherOptions & StartOptions = {},
) {
  const fetcher = new Fetcher(options);
  queue(fetcher);
  const destination = folder();
  const mirrors = typeof source === "string" || Array.isArray(source) ? source : folder(source);
  const outcome = await fetcher
    .start(destination, new MediaSetAccess(mirrors, { downloader: downloader() }), options)
    .then(
      (files) => files.map(({ path }) => path),
      (error) => error.code,
    );
  return { outcome, files: contents(destination), fetcher };
}

describe("files", () => {
  it("puts each at its media path, and keeps one that climbs inside the destination", async () => {
    const root = folder({ "media/sub/a": "1", outside: "2" });
    const { files } = await run(`${root}/media`, (fetcher) => {
      fetcher.enqueue("/sub/./a");
      fetcher.enqueue("sub/../../outside");
    });
    expect(files).toEqual({ "sub/a": "1", "%2E%2E/outside": "2" });
  });

  it("ends at the first failure and keeps the files before it", async () => {
    const result = await run({ a: "1" }, (fetcher) => ["a", "b"].map((path) => fetcher.enqueue(path)));
    expect(result).toMatchObject({ outcome: "NOT_FOUND", files: { a: "1" } });
  });

  it("skips an optional file that is missing or wrong", async () => {
    const { outcome, files } = await run({ wrong: "1", c: "3" }, (fetcher) => {
      fetcher.enqueue({ path: "missing", optional: true });
      fetcher.enqueue({ path: "wrong", optional: true, checksum: sha256("2") });
      fetcher.enqueue("c");
    });
    expect([outcome, files]).toEqual([["c"], { c: "3" }]);
  });

  it("asks about a missing or a wrong digest, and takes silence for no", async () => {
    const missing = (fetcher: Fetcher) => fetcher.enqueueDigested("a");
    const wrong = (fetcher: Fetcher) => fetcher.enqueue({ path: "a", checksum: sha256("2") });
    const asked: string[] = [];
    const yes = (...details: unknown[]) => asked.push(details.join(" ")) > 0;
    const outcomes = [];
    for (const options of [{}, { acceptMissingDigest: yes, acceptWrongDigest: yes }]) {
      for (const queue of [missing, wrong]) outcomes.push((await run({ a: "1" }, queue, options)).outcome);
    }
    expect(outcomes).toEqual(["NO_CHECKSUM", "CHECKSUM_MISMATCH", ["a"], ["a"]]);
    expect(asked).toEqual(["a", `a ${sha256("2")} ${sha256("1")}`]);
  });

  it.each(["enqueue", "enqueueDigested", "enqueueDir", "enqueueDigestedDir"] as const)(
    "%s runs its checkers in order, before the checksum",
    async (method) => {
      const calls: number[] = [];
      const checker = [() => calls.push(1), () => calls.push(2) < 0];
      const location = method.endsWith("Dir") ? "/" : { path: "a", checksum: sha256("2") };
      const { outcome, files } = await run({ a: "1" }, (fetcher) => fetcher[method](location, { checker }));
      expect([outcome, calls, files]).toEqual(["CHECK_FAILED", [1, 2], {}]);
    },
  );

  it("finds other media by number, or where it is told", async () => {
    const root = folder({ "DVD1/a": "first", "DVD2/b": "second", "extra/c": "third" });
    const fetcher = new Fetcher();
    for (const [index, path] of [..."abc"].entries()) fetcher.enqueue({ path, mediaNumber: index + 1 });
    const destination = folder();
    await fetcher.start(destination, new MediaSetAccess(`dir:${root}/DVD1/`, { media: { 3: `${root}/extra` } }));
    expect(contents(destination)).toEqual({ a: "first", b: "second", c: "third" });
  });

  it("reports progress, and stops when the receiver or a signal says so", async () => {
    const reports: BatchProgress[] = [];
    const queue = (fetcher: Fetcher) => fetcher.enqueue({ path: "a", optional: true });
    await run({ a: "123" }, queue, { onProgress: (report) => reports.push(report) });
    expect(reports.at(-1)).toEqual({ files: 1, totalFiles: 1, bytes: 3, totalBytes: 3, current: "a" });
    const stopped = await run({ a: "123" }, queue, { onProgress: () => false });
    expect([stopped.outcome, stopped.files]).toEqual(["ABORTED", {}]);
    expect((await run({ a: "123" }, queue, { signal: AbortSignal.abort({ code: "mine" }) })).outcome).toBe("mine");
  });

  it("prints its queue, and forgets it but not the options on reset", async () => {
    const fetcher = new Fetcher({ autoAddIndexes: "all" });
    fetcher.addIndex("/content");
    fetcher.enqueueDigestedDir("/suse/", { recursive: true });
    expect(`${fetcher}`).toBe("index content\ndigested tree suse");
    fetcher.reset();
    expect([await fetcher.start(folder(), folder()), fetcher.options()]).toEqual([[], { autoAddIndexes: "all" }]);
  });
});

describe("caches", () => {
  it("takes only matching copies, checks them too, and transfers files without a checksum", async () => {
    const site = await serve({ stale: "new", plain: "new" });
    const destination = folder({ here: "new" });
    const checked: string[] = [];
    const fetcher = new Fetcher();
    fetcher.addCachePath(folder({ stale: "old", kept: "old", plain: "old" }));
    fetcher.addCachePath(folder({ kept: "new" }));
    fetcher.addCachePath(`${destination}/here`);
    fetcher.reset();
    for (const path of ["here", "kept", "stale"]) {
      fetcher.enqueue({ path, checksum: sha256("new") }, { checker: () => checked.push(path) });
    }
    fetcher.enqueue("plain");
    const fetched = await fetcher.start(destination, new MediaSetAccess(site.url, { downloader: downloader() }));
    expect(fetched.map(({ from }) => from)).toEqual(["cache", "cache", "media", "media"]);
    expect(contents(destination)).toEqual({ here: "new", kept: "new", stale: "new", plain: "new" });
    expect([site.paths().sort(), checked.sort()]).toEqual([
      ["/plain", "/stale"],
      ["here", "kept", "stale"],
    ]);
  });

  it("serves a directory's files by their index, but not a file queued by name", async () => {
    const source = folder({ a: "1", ...(await signed("SHA1SUMS", sums({ a: "1" }))) });
    const fetcher = new Fetcher({ keyring, autoAddIndexes: "checksums" });
    fetcher.addCachePath(folder({ a: "1" }));
    fetcher.enqueue("a");
    fetcher.enqueueDir("/");
    expect((await fetcher.start(folder(), source)).map(({ from }) => from)).toEqual(["media", "cache"]);
  });
});

describe("directories", async () => {
  const site = {
    "directory.yast": "a\nsub/\n.hidden\n../\nCHECKSUMS\nSHA1SUMS\nSHA1SUMS.old\ndirectory.yast\n",
    a: "1",
    ".hidden": "x",
    "SHA1SUMS.old": "x",
    SHA1SUMS: "not read, as CHECKSUMS is there",
    ...(await signed("CHECKSUMS", sums({ a: "1" }))),
    "sub/directory.yast": "b\ncontent\ncontent.asc\ncontent.key\n",
    "sub/b": "2",
    ...(await signed("sub/content", `HASH SHA256 ${digest("sha256", "2")} b\n`)),
  };
  const options = { keyring, autoAddIndexes: "all" } as const;
  const tree = (fetcher: Fetcher) => fetcher.enqueueDigestedDir("/", { recursive: true });

  it.each([
    ["dir", async () => folder(site)],
    ["http", async () => (await serve(site)).url],
    ["ftp", async () => (await serveFtp(site)).url],
  ])("copies a tree over %s, with the indexes that it finds", async (_, start) => {
    const { outcome, files } = await run(await start(), tree, options);
    expect(outcome).toEqual(["a", "sub/b"]);
    expect(Object.keys(files).join(" ")).toBe(
      "CHECKSUMS CHECKSUMS.asc CHECKSUMS.key a sub/b sub/content sub/content.asc sub/content.key",
    );
  });

  it("refuses a changed file, and one that no index names if the job is digested", async () => {
    const changed = await run({ ...site, "sub/b": "3" }, tree, options);
    expect([changed.outcome, changed.files["sub/b"]]).toEqual(["CHECKSUM_MISMATCH", undefined]);
    expect((await run({ ...site, extra: "4" }, tree, options)).outcome).toBe("NO_CHECKSUM");
    expect((await run({ ...site, extra: "4" }, (fetcher) => fetcher.enqueueDir(""), options)).outcome).toEqual([
      "a",
      "extra",
    ]);
    expect((await run(site, tree, { keyring, autoAddIndexes: "checksums" })).outcome).toBe("NO_CHECKSUM");
  });

  it("finds an index that the listing leaves out", async () => {
    const { url } = await serve({ ...site, "sub/directory.yast": "b\n", "sub/b": "changed" });
    expect((await run(url, (fetcher) => fetcher.enqueueDir("sub"), options)).outcome).toBe("CHECKSUM_MISMATCH");
  });

  it("gives a dead mirror one chance, not one for each index and listing", async () => {
    const dead = await serve((request) => request.socket.destroy());
    const { outcome } = await run([dead.url, (await serve(site)).url], tree, options);
    expect([outcome, [...new Set(dead.paths())]]).toEqual([["a", "sub/b"], ["/directory.yast"]]);
  });

  it("skips a directory without a listing, and a link that leads back", async () => {
    expect((await run((await serve({ a: "1" })).url, tree)).outcome).toEqual([]);
    const root = folder({ "sub/a": "1" });
    symlinkSync("..", `${root}/sub/up`);
    symlinkSync("gone", `${root}/dangling`);
    expect((await run(root, (fetcher) => fetcher.enqueueDir("/", { recursive: true }))).outcome).toEqual(["sub/a"]);
  });

  it("refuses a tree without end", async () => {
    const { url } = await serve((_, response) => response.end("left/\nright/\n"));
    expect((await run(url, tree)).outcome).toBe("INVALID_INDEX");
  });

  it("looks for a single file's index beside it and at the root, once, also without listings", async () => {
    const files = { "x/a": "1", "x/b": "2", ...(await signed("x/SHA1SUMS", sums({ a: "1", b: "overridden" }))) };
    const server = await serve({ ...files, ...(await signed("content", `HASH SHA1 ${sums({ "x/b": "2" })}`)) });
    const queue = (fetcher: Fetcher) => ["x/a", "x/b"].map((path) => fetcher.enqueueDigested(path));
    expect((await run(server.url, queue, options)).outcome).toEqual(["x/a", "x/b"]);
    expect(new Set(server.paths()).size).toBe(server.paths().length);
  });
});

describe("signatures of indexes", async () => {
  const index = sums({ a: "1" });
  const foreign = { a: "1", ...(await signed("SHA1SUMS", index, stranger)) };
  const queue = (fetcher: Fetcher) => {
    fetcher.addIndex("SHA1SUMS");
    fetcher.enqueueDigested("a");
  };

  it("does not trust a key for being served beside the index, and keeps nothing", async () => {
    const { outcome, files } = await run(foreign, queue, { keyring, acceptSignatureProblem: () => true });
    expect([outcome, files]).toEqual(["UNTRUSTED_KEY", {}]);
  });

  it.each([
    ["refuse", "UNTRUSTED_KEY", undefined],
    ["trust-once", ["a"], undefined],
    ["trust-and-import", ["a"], stranger.keyring.keys],
  ] as const)("follows the decision %s about the signing key alone", async (decision, expected, imported) => {
    const asked: unknown[] = [];
    const onUntrustedKey = (...question: unknown[]) => {
      asked.push(...question);
      return decision;
    };
    const source = { ...foreign, "SHA1SUMS.key": vendor.armored + stranger.armored };
    const { outcome, fetcher } = await run(source, queue, { onUntrustedKey });
    expect([outcome, fetcher.options().keyring?.keys]).toEqual([expected, imported]);
    expect(asked).toEqual([...stranger.keyring.keys, "SHA1SUMS"]);
  });

  it.each([
    ["UNSIGNED", {}, ["a"]],
    ["UNKNOWN_KEY", { "SHA1SUMS.asc": await stranger.sign(index) }, ["a"]],
    ["BAD_SIGNATURE", { "SHA1SUMS.asc": await vendor.sign("else") }, ["a"]],
    ["MALFORMED_SIGNATURE", { "SHA1SUMS.asc": "junk" }, "MALFORMED_SIGNATURE"],
  ])("refuses %s; with consent, %#", async (code, signature, withConsent) => {
    const source = { a: "1", SHA1SUMS: index, ...signature };
    const acceptSignatureProblem = (problem: { code: string }) => problem.code === code;
    expect((await run(source, queue, { keyring })).outcome).toBe(code);
    expect((await run(source, queue, { keyring, acceptSignatureProblem })).outcome).toEqual(withConsent);
  });

  it("moves on from a mirror whose signature and file are a step behind", async () => {
    const good = { a: "1", ...(await signed("SHA1SUMS", index)) };
    const behind = { ...good, a: "0", "SHA1SUMS.asc": await vendor.sign("earlier") };
    expect((await run([folder(behind), folder(good)], queue, { keyring })).files).toEqual(good);
  });

  it("fails when an index that was added is missing", async () => {
    expect((await run({ a: "1" }, queue)).outcome).toBe("NOT_FOUND");
  });
});
