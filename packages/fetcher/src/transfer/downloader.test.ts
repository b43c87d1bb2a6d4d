import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { Url } from "@solvkit/url";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { type BatchProgress, FetchError, type Medium } from "../index.js";
import { contents, digest, folder, sha256 } from "../testing/files.js";
import { downloader, get, serve } from "../testing/servers.js";

const target = (files = {}) => {
  const directory = folder(files);
  return { directory, destination: join(directory, "file") };
};
const status = (code: number, headers = {}) => serve((_, response) => response.writeHead(code, headers).end());

describe("verification", () => {
  it("gives a file its name only after the checker has seen it", async () => {
    const { url } = await serve({ a: "new" });
    const { directory, destination } = target({ file: "old" });
    const seen: unknown[] = [];
    const checker = (file: string, origin: unknown) =>
      seen.push(readFileSync(file, "utf8"), readFileSync(destination, "utf8"), origin);
    const request = { mirrors: [url], path: "a", destination, size: 3, checksum: sha256("new"), checker };
    const origin = { url: `${url}/a`, mirror: 0 };
    expect(await downloader().download(request)).toEqual({ status: "downloaded", ...origin, size: 3, validators: {} });
    expect(seen).toEqual(["new", "old", origin]);
    expect(contents(directory)).toEqual({ file: "new" });
  });

  it.each([
    [
      { checksum: `md5:${digest("md5", "good")}` },
      "CHECKSUM_MISMATCH",
      `the md5 checksum is ${digest("md5", "evil")}, but should be ${digest("md5", "good")}`,
    ],
    [{ size: 5 }, "SIZE_MISMATCH", "the file has 4 bytes, but should have 5"],
    [{ size: 0 }, "SIZE_MISMATCH", "the file has 4 bytes, but should have 0"],
    [{ maxSize: 3 }, "TOO_LARGE", "the file is larger than the limit of 3 bytes"],
    [{ checker: () => false }, "CHECK_FAILED", "the checker refused the file"],
  ])("keeps the old file when %o fails", async (wanted, code, reason) => {
    const { url } = await serve({ a: "evil" });
    const { directory, destination } = target({ file: "old" });
    const download = downloader().download({ mirrors: [`${url}/a`], destination, ...wanted });
    await expect(download).rejects.toMatchObject({ name: "FileCheckException", code, message: `${url}/a: ${reason}` });
    expect(contents(directory)).toEqual({ file: "old" });
  });

  it("cuts off a response that goes on past the announced size", async () => {
    const { url } = await serve((_, response) => response.write("more than five"));
    await expect(get(url, {}, { size: 5 })).rejects.toThrow("the file is larger than the announced 5 bytes");
  });

  it("accepts an alternate with its own size and hash function, but not one without a checksum", async () => {
    const { url } = await serve({ "": "older" });
    const newest = { size: 3, checksum: sha256("new") };
    const alternates = [{ size: 5, checksum: `sha1:${digest("sha1", "older")}` }];
    expect(await get(url, {}, { ...newest, alternates })).toBe("older");
    await expect(get(url, {}, { ...newest, alternates: [{}, { size: 5 }] })).rejects.toThrow("should have 3");
  });

  it("transfers nothing when the destination is right already", async () => {
    const site = await serve({});
    const request = { mirrors: [site.url], ...target({ file: "same" }), checksum: sha256("same") };
    expect(await downloader().download(request)).toEqual({ status: "cached", size: 4 });
    expect(site.paths()).toEqual([]);
  });

  it("lets a checker download, and passes on what it throws", async () => {
    const { url } = await serve({ a: "data", "a.sig": "forged" });
    const one = downloader({ concurrency: 1 });
    const checker = async () => Promise.reject(new RangeError(`${await one.read({ mirrors: [`${url}/a.sig`] })}`));
    await expect(one.download({ mirrors: [`${url}/a`], ...target(), checker })).rejects.toEqual(
      new RangeError("forged"),
    );
  });

  it("makes an empty file", async () => {
    const { directory, destination } = target();
    await downloader().download({ mirrors: [(await serve({ "": "" })).url], destination, size: 0 });
    expect(contents(directory)).toEqual({ file: "" });
  });
});

describe("mirrors", () => {
  it("goes past a broken, an invalid, an empty and a stale mirror", async () => {
    const sites = [await status(500), { url: "nonsense" }, await serve({}), await serve({ a: "stale" })];
    const mirrors = [...sites, await serve({ a: "fresh" })].map(({ url }) => url);
    const request = { mirrors, path: "a", ...target(), checksum: sha256("fresh") };
    expect(await downloader().download(request)).toMatchObject({ status: "downloaded", mirror: 4 });
    expect(contents(request.directory)).toEqual({ file: "fresh" });
  });

  it("names the most telling failure first, also for an optional file", async () => {
    const [empty, stale] = [await serve({}), await serve({ a: "stale" })];
    const read = downloader().read({ mirrors: [empty.url, stale.url], path: "a", size: 1, optional: true });
    await expect(read).rejects.toMatchObject({
      code: "SIZE_MISMATCH",
      message: `a: all 2 mirrors failed: ${stale.url}/a: the file has 5 bytes, but should have 1; ${empty.url}/a: HTTP 404 Not Found`,
      failures: [{ code: "NOT_FOUND" }, { code: "SIZE_MISMATCH" }],
    });
  });

  it("asks a mirror that did not answer last from then on", async () => {
    const [dead, live] = [await serve((request) => request.socket.destroy()), await serve({ a: "1", b: "2" })];
    const shared = downloader();
    for (const path of ["a", "b"]) await shared.read({ mirrors: [dead.url, live.url], path });
    expect([dead.paths(), live.paths()]).toEqual([["/a"], ["/a", "/b"]]);
  });

  it.each([
    [404, "not-found"],
    [410, "not-found"],
    [403, "not-found"],
    [401, "UNAUTHORIZED"],
    [500, "SERVER_ERROR"],
    [304, "SERVER_ERROR"],
    [206, "SERVER_ERROR"],
  ])("tells HTTP %i for an optional file as %s", async (code, outcome) => {
    const download = downloader().download({ mirrors: [(await status(code)).url], ...target(), optional: true });
    expect(await download.then((result) => result.status).catch((error) => error.code)).toBe(outcome);
  });

  it("encodes a path exactly once, whatever the base ends in", async () => {
    const site = await serve((_, response) => response.end());
    const read = (mirror: string | Url, path?: string) => downloader().read({ mirrors: [mirror], path });
    await read(`${site.url}/r`, "g++_1%3a2 é#?.deb");
    await read(new Url(`${site.url}/r/`), "/./pool//a~b");
    await read(`${site.url}/c++/x%20y/?key=a+b`, "z");
    await read(`${site.url}/a+b%2Bc 100%`);
    expect(site.paths()).toEqual([
      "/r/g%2B%2B_1%253a2%20%C3%A9%23%3F.deb",
      "/r/pool/a~b",
      "/c%2B%2B/x%20y/z?key=a+b",
      "/a%2Bb%2Bc%20100%25",
    ]);
  });

  it("transfers only what has changed", async () => {
    const validators = { etag: '"v1"', lastModified: "Tue, 02 Jan 2024 03:04:05 GMT" };
    const site = await serve(({ headers }, response) =>
      headers["if-none-match"] === '"v1"'
        ? response.writeHead(304).end()
        : response.writeHead(200, { etag: '"v1"', "last-modified": validators.lastModified }).end("one"),
    );
    const request = { mirrors: [site.url], ...target() };
    expect(await downloader().download(request)).toMatchObject({ status: "downloaded", validators });
    expect(await downloader().download({ ...request, validators })).toMatchObject({ status: "not-modified" });
    expect(site.sent("if-modified-since")).toEqual([undefined, validators.lastModified]);
    expect(contents(request.directory)).toEqual({ file: "one" });
  });
});

describe("retries", () => {
  it("retries a transient failure as often as it is told, and a lasting one never", async () => {
    const [busy, missing] = [await status(503), await status(404)];
    await expect(get(busy.url, { retries: 2 })).rejects.toThrow(`${busy.url}/: HTTP 503 Service Unavailable`);
    await expect(get(missing.url)).rejects.toMatchObject({ code: "NOT_FOUND" });
    expect([busy.requests.length, missing.requests.length]).toEqual([3, 1]);
  });

  it.each(["3600", new Date(Date.now() + 7_200_000).toUTCString()])("gives up on Retry-After: %s", async (value) => {
    const site = await status(429, { "retry-after": value });
    await expect(get(site.url)).rejects.toSatisfy((error: FetchError) => Number(error.retryAfter) >= 3_600_000);
    expect(site.requests.length).toBe(1);
  });

  it("times out on a server that says nothing, or stops in the middle", async () => {
    for (const site of [await serve(() => {}), await serve((_, response) => response.write("half"))]) {
      const failure = { code: "TIMEOUT", message: `${site.url}/: no answer for 0.05 s` };
      await expect(get(site.url, { timeout: 50, retries: 0 })).rejects.toMatchObject(failure);
    }
  });
});

describe("resuming", () => {
  /** Sends two bytes a request and hangs up. */
  const flaky = (text: string, headers = {}) =>
    serve(({ headers: { range }, socket }, response) => {
      const start = Number(/\d+/.exec(range ?? "0"));
      const extent = { "content-length": text.length - start, "content-range": `bytes ${start}-9/${text.length}` };
      response.writeHead(range ? 206 : 200, { ...extent, ...headers, connection: "close" });
      response.write(text.slice(start, start + 2), () => socket.end());
    });

  it("goes on where it broke off for as long as it gets further", async () => {
    const site = await flaky("0123456789", { etag: '"v"' });
    expect(await get(site.url, { retries: 1 })).toBe("0123456789");
    expect(site.sent("range")).toEqual([undefined, "bytes=2-", "bytes=4-", "bytes=6-", "bytes=8-"]);
    expect(site.sent("if-range").slice(0, 2)).toEqual([undefined, '"v"']);
  });

  it("joins nothing that neither a checksum nor a version vouches for", async () => {
    const site = await flaky("0123456789");
    await expect(get(site.url, { retries: 1 })).rejects.toThrow("the connection was closed early");
    expect(site.sent("range")).toEqual([undefined, undefined]);
  });

  it.each([200, 416])("starts over when a range is answered with %i", async (code) => {
    const whole = await serve(({ headers }, response) =>
      response.writeHead(headers.range ? code : 200).end("abcdefghij"),
    );
    const mirrors = [(await flaky("abcdefghij")).url, whole.url];
    expect(await get("", {}, { mirrors, checksum: sha256("abcdefghij") })).toBe("abcdefghij");
  });

  it("does not blame a mirror for another's bytes", async () => {
    const mirrors = [(await flaky("XXXXXXXXXX")).url, (await flaky("0123456789")).url];
    const good = await serve(({ headers: { range } }, response) =>
      range ? response.writeHead(206, { "content-range": "bytes 4-9/10" }).end("456789") : response.end("0123456789"),
    );
    expect(await get("", {}, { mirrors: [...mirrors, good.url], checksum: sha256("0123456789") })).toBe("0123456789");
    expect(good.sent("range")).toEqual(["bytes=4-", undefined]);
  });

  it("leaves the old file when killed, and goes on from what the killed process got", async () => {
    const site = await serve(({ headers: { range } }, response) =>
      range ? response.writeHead(206, { "content-range": "bytes 5-9/10" }).end("56789") : response.write("01234"),
    );
    const request = { mirrors: [site.url], ...target({ file: "old" }), checksum: sha256("0123456789") };
    const script = `const { Downloader } = await import(${JSON.stringify(new URL("../../dist/index.js", import.meta.url))});
      const onProgress = () => process.kill(process.pid, "SIGKILL");
      await new Downloader({ env: {} }).download({ ...${JSON.stringify(request)}, onProgress });`;
    await once(spawn(process.execPath, ["--input-type=module", "-e", script], { stdio: "inherit" }), "exit");
    expect(readFileSync(request.destination, "utf8")).toBe("old");
    await downloader().download(request);
    expect(site.sent("range")).toEqual([undefined, "bytes=5-"]);
    expect(contents(request.directory)).toEqual({ file: "0123456789" });
  });

  it.each([
    [10, []],
    [1 << 20, [1 << 20]],
  ])("when stopped after %i bytes, keeps drafts of the sizes %j", async (size, kept) => {
    const { url } = await serve((_, response) => response.write(Buffer.alloc(size)));
    const { directory, destination } = target();
    const stop = new AbortController();
    const onProgress = ({ bytes }: { bytes: number }) => bytes === size && stop.abort("enough");
    const request = { mirrors: [url], destination, checksum: sha256("more"), signal: stop.signal, onProgress };
    await expect(downloader().download(request)).rejects.toBe("enough");
    expect(readdirSync(directory).map((name) => statSync(join(directory, name)).size)).toEqual(kept);
  });
});

describe("the destination", () => {
  it("stays as it was on a full disk, and no other mirror is asked", async () => {
    const site = await serve({ "": "new" });
    const request = { mirrors: [site.url, site.url], ...target({ file: "old" }) };
    const handle = await open(request.destination);
    await handle.close();
    const write = vi.spyOn(Object.getPrototypeOf(handle), "appendFile").mockRejectedValue({ code: "ENOSPC" });
    onTestFinished(() => write.mockRestore());
    await expect(downloader().download(request)).rejects.toMatchObject({
      code: "DISK_FULL",
      path: request.destination,
    });
    expect([contents(request.directory), site.requests.length]).toEqual([{ file: "old" }, 1]);
  });

  it("is filled once when two downloaders want it", async () => {
    const site = await serve({ "": "shared" });
    const request = { mirrors: [site.url], ...target(), checksum: sha256("shared") };
    const results = await Promise.all([downloader().download(request), downloader().download(request)]);
    expect(results.map((result) => result.status).sort()).toEqual(["cached", "downloaded"]);
    expect([contents(request.directory), site.requests.length]).toEqual([{ file: "shared" }, 1]);
  });

  it("cannot be another download's draft", async () => {
    const request = { mirrors: [folder()], destination: join(folder(), ".solvkit-0123.part") };
    await expect(downloader().download(request)).rejects.toMatchObject({ code: "UNSAFE_PATH" });
  });
});

describe("batches", () => {
  const batch = (url: string, directory: string, paths: string[]) =>
    paths.map((path) => ({ mirrors: [url], path, destination: join(directory, path), size: 2 }));

  it("runs as many at once as allowed, on as many connections, and adds up the progress", async () => {
    const waiting: (() => void)[] = [];
    const site = await serve((request, response) => {
      if (waiting.push(() => response.end(request.url)) === 3) for (const answer of waiting.splice(0)) answer();
    });
    const directory = folder();
    const reports: BatchProgress[] = [];
    const requests = batch(site.url, directory, [..."abcdef"]);
    await downloader({ concurrency: 3 }).downloadAll(requests, { onProgress: (report) => reports.push(report) });
    expect(contents(directory)).toEqual({ a: "/a", b: "/b", c: "/c", d: "/d", e: "/e", f: "/f" });
    expect(new Set(site.requests.map(({ socket }) => socket)).size).toBe(3);
    expect(reports.at(-1)).toMatchObject({ files: 6, totalFiles: 6, bytes: 12, totalBytes: 12 });
  });

  it("holds separate calls to the limit too", async () => {
    let [running, most] = [0, 0];
    const { url } = await serve((_, response) => {
      most = Math.max(most, ++running);
      setTimeout(() => response.end(`${running--}`), 5);
    });
    const one = downloader({ concurrency: 1 });
    await Promise.all([1, 2, 3].map(() => one.read({ mirrors: [url] })));
    expect(most).toBe(1);
  });

  it("finishes the files before a failure and stops those after it", async () => {
    const { url } = await serve((request, response) => {
      if (request.url === "/a") setTimeout(() => response.end("/a"), 30);
      if (request.url === "/b") response.writeHead(404).end();
    });
    const directory = folder();
    await expect(downloader().downloadAll(batch(url, directory, [..."abc"]))).rejects.toThrow("/b: HTTP 404");
    expect(contents(directory)).toEqual({ a: "/a" });
  });

  it("stops running and waiting transfers on a signal", async () => {
    const stop = new AbortController();
    const site = await serve(() => stop.abort("stop"));
    const one = downloader({ concurrency: 1 });
    const reads = [1, 2].map(() => one.read({ mirrors: [site.url], signal: stop.signal }).catch((reason) => reason));
    expect([await Promise.all(reads), site.requests.length]).toEqual([["stop", "stop"], 1]);
  });
});

describe("media", () => {
  it("reads dir and file URLs and plain paths, and knows when they have not changed", async () => {
    const root = folder({ "my repo/a+b%.txt": "local" });
    for (const base of [`${root}/my repo`, `dir:${root}/my%20repo`, `file://${root}/my repo/`]) {
      expect(await get(base, {}, { path: "a+b%.txt" })).toBe("local");
    }
    const request = { mirrors: [`${root}/my repo/a+b%.txt`], ...target() };
    const first = await downloader().download(request);
    const validators = first.status === "downloaded" ? first.validators : undefined;
    expect((await downloader().download({ ...request, validators })).status).toBe("not-modified");
    await expect(get(root)).rejects.toThrow(`file://${root}: not a regular file`);
    await expect(get(`${root}/gone`)).rejects.toMatchObject({ code: "NOT_FOUND" });
  });

  it.each([
    ["dvd:/", "NEEDS_MOUNT", 'dvd:/: the scheme "dvd" needs mounting; mount it yourself and give the directory'],
    ["gopher:/x", "UNSUPPORTED_SCHEME", 'gopher:/x: the scheme "gopher" is none of dir, file, ftp, http, https'],
    ["dir:repo", "INVALID_URL", "dir:repo: a local URL needs an absolute path and no host, as in dir:///srv/repo"],
    ["repo/a", "INVALID_URL", "repo/a: this is neither a valid URL nor an absolute path"],
    ["http://u:secret@a b/?secret", "INVALID_URL", "http://a b/: this is neither a valid URL nor an absolute path"],
  ])("refuses %s", async (url, code, message) => {
    await expect(get(url)).rejects.toMatchObject({ code, message });
  });

  it("gives an added medium retries, time-outs and checks", async () => {
    let calls = 0;
    const vault: Medium = {
      async open({ url }) {
        if (++calls === 1) throw new FetchError("SERVER_ERROR", "busy", { transient: true });
        return calls === 2 ? new Promise(() => {}) : { body: [Buffer.from(url.pathname)] };
      },
    };
    const request = { mirrors: ["vault:/shelf"], path: "box", ...target(), checksum: sha256("/shelf/box") };
    await downloader({ media: { vault }, timeout: 20 }).download(request);
    expect([calls, existsSync(request.destination)]).toEqual([3, true]);
  });

  it("refuses options that make no sense", async () => {
    expect(() => downloader({ concurrency: 0 })).toThrow("concurrency must be a whole number of at least 1, not 0");
    await expect(get(folder(), {}, { size: Number.NaN })).rejects.toMatchObject({ code: "INVALID_OPTION" });
    await expect(downloader().read({ mirrors: [] })).rejects.toThrow("no mirror is given");
  });
});
