import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { type DownloadOptions, downloadPackages, type LoadOptions, type PackageFile } from "../index.js";
import * as make from "../testing/repositories.js";
import { certificate, serve } from "../testing/server.js";
import { makeSigner } from "../testing/signer.js";
import {
  allFiles,
  digest,
  everythingIn,
  type Files,
  file,
  filesIn,
  folder,
  load,
  network,
  refusal,
  under,
} from "../testing/workspace.js";

const [vendor, stranger] = [await makeSigner("vendor"), await makeSigner("stranger")];

/** As a lock file would keep them. */
const locked = async (options: LoadOptions): Promise<PackageFile[]> =>
  JSON.parse(JSON.stringify(await allFiles(await load(options))));

/** The statuses, or the code of the refusal, and what the folder then holds. */
async function outcome(files: PackageFile[], options: Partial<DownloadOptions> = {}): Promise<string> {
  const { dest = folder() } = options;
  const result = await downloadPackages(files, { network, ...options, dest }).then(
    (done) => done.map(({ status }) => status),
    ({ code }) => [code],
  );
  return [...result, ...filesIn(dest)].join(" ");
}

describe("a package of a signed index", () => {
  it("is downloaded from its lock data alone, once, with + encoded once", async () => {
    const { url, log } = await serve(await make.aptRepository(["g++"], vendor));
    const files = await locked({ repos: [`deb ${url} stable main`], keyrings: [vendor.keyFile()] });
    expect(files).toEqual([
      {
        repo: "stable",
        dist: "deb",
        urls: [`${url}/pool/g%2B%2B.deb`],
        size: 3,
        checksum: `sha256:${digest("g++")}`,
        trust: "index",
      },
    ]);
    const dest = folder();
    log.length = 0;
    const seen: number[] = [];
    expect(await outcome(files, { dest, offline: true })).toBe("OFFLINE");
    expect(await outcome(files, { dest, onProgress: ({ bytes }) => seen.push(bytes) })).toBe("downloaded g++.deb");
    expect(await outcome(files, { dest, offline: true })).toBe("cached g++.deb");
    expect([log, seen.at(-1), readFileSync(`${dest}/g++.deb`, "utf8")]).toEqual([["200 /pool/g%2B%2B.deb"], 3, "g++"]);
  });

  it("is refused if it is changed, or has a weak checksum or none", async () => {
    const { url } = await serve({ "a.deb": "b" });
    const base = { repo: "r", dist: "deb", urls: [`${url}/a.deb`], trust: "index" } as const;
    expect(await outcome([{ ...base, checksum: `sha256:${digest("a")}` }])).toBe("CHECKSUM_MISMATCH");
    expect(await outcome([{ ...base, checksum: `md5:${digest("b", "md5")}` }])).toBe("WEAK_SIGNATURE");
    expect(await outcome([base])).toBe("NO_CHECKSUM");
  });

  it("of apk is held to its control part, and through that to its data", async () => {
    const server = await serve(make.apkRepository("a"));
    const files = await locked({ repos: [server.url], allowUnsigned: true });
    const dest = folder();
    expect([await outcome(files, { dest }), await outcome(files, { dest })]).toEqual([
      "downloaded a-1-r0.apk",
      "cached a-1-r0.apk",
    ]);
    const longer = Buffer.concat([Buffer.from(server.files["x86_64/a-1-r0.apk"]), make.tarball({ more: "" })]);
    for (const content of [longer, make.apkRepository("b")["x86_64/b-1-r0.apk"], "text"]) {
      server.files["x86_64/a-1-r0.apk"] = content;
      expect(await outcome(files)).toBe("CHECKSUM_MISMATCH");
    }
  });
});

describe("a package that carries the only signature", () => {
  const spoilt = (bytes: Buffer) => Buffer.from(bytes.toString("latin1").replace("payload", "PAYLOAD"), "latin1");

  it.each([
    ["a signed header", () => make.rpmFile("a", vendor), "downloaded a.rpm"],
    ["a signed header and payload", () => make.rpmFile("a", vendor, "all"), "downloaded a.rpm"],
    ["no signature", () => make.rpmFile("a"), "UNSIGNED"],
    ["a stranger's signature", () => make.rpmFile("a", stranger), "UNKNOWN_KEY"],
    ["a header that says nothing of the payload", () => make.rpmFile("a", vendor, "bare header"), "UNSIGNED"],
    ["another payload than its header's", () => make.rpmFile("a", vendor).then(spoilt), "BAD_SIGNATURE"],
    ["another payload than was signed", () => make.rpmFile("a", vendor, "all").then(spoilt), "BAD_SIGNATURE"],
    ["no header", async () => Buffer.from("text"), "MALFORMED_SIGNATURE"],
  ])("as an rpm with %s", async (_, build, expected) => {
    const content = await build();
    const { url } = await serve({
      ...make.rpmRepository({ primary: make.primary(make.rpmEntry("a", { content })) }),
      "p/a.rpm": content,
    });
    const keyrings = [vendor.keyFile()];
    expect(await outcome(await locked({ repos: [url], keyrings }), { keyrings })).toBe(expected);
  });

  it("of pacman has it in a second file, which is kept", async () => {
    const name = "a.pkg.tar.zst";
    const server = await serve({ "core.db": make.pacmanDatabase("a"), [name]: "a" });
    const root = folder({
      "etc/pacman.conf": `[core]\nServer = ${server.url}`,
      "usr/share/pacman/keyrings/k.gpg": vendor.armored,
    });
    const files = await locked({ root });
    expect([await outcome(files, { root }), await outcome(files, { allowUnsigned: true })]).toEqual([
      "UNSIGNED",
      `downloaded ${name}`,
    ]);
    server.files[`${name}.sig`] = await vendor.sign("b");
    expect(await outcome(files, { root })).toBe("BAD_SIGNATURE");
    server.files[`${name}.sig`] = await vendor.sign("a");
    const dest = folder();
    expect(await outcome(files, { root, dest })).toBe(`downloaded ${name} ${name}.sig`);
    expect(await outcome(files, { root, dest, offline: true })).toBe(`cached ${name} ${name}.sig`);
    expect(await outcome(files, { dest, offline: true })).toBe(`UNKNOWN_KEY ${name} ${name}.sig`);
  });
});

describe("locations", () => {
  const repository = (...locations: string[]): Files =>
    make.rpmRepository({
      primary: make.primary(...locations.map((location, at) => make.rpmEntry(`p${at}`, { location }))),
    });

  it("honour xml:base, unless it points at this machine", async () => {
    const bases = ["http://localhost:1/x", "../y/", "file:///etc"];
    const { url } = await serve(under("r", repository(...bases.map((base) => `xml:base="${base}" href="d/a.rpm"`))));
    expect((await locked({ repos: [`${url}/r`], allowUnsigned: true })).flatMap(({ urls }) => urls)).toEqual([
      "http://localhost:1/x/d/a.rpm",
      `${url}/y/d/a.rpm`,
      `${url}/r/d/a.rpm`,
    ]);
  });

  it("never lead out of the destination, and do not clash", async () => {
    const { url } = await serve({
      ...repository('href="x/a.rpm"', 'href="y/a.rpm"', 'href="../../b.rpm"'),
      "x/a.rpm": "p0",
      "y/a.rpm": "p1",
      "b.rpm": "p2",
    });
    const files = await locked({ repos: [url], allowUnsigned: true });
    const dest = folder();
    const done = await downloadPackages([...files, files[2]], { dest, network });
    expect(done.map(({ path }) => readFileSync(path, "utf8"))).toEqual(["p0", "p1", "p2", "p2"]);
    expect(
      filesIn(dest)
        .map((path) => path.replace(/^\w{12}\//, "*/"))
        .sort(),
    ).toEqual(["*/a.rpm", "*/a.rpm", "b.rpm"]);
    for (const name of ["..%2Fa", "a%5C..", ""])
      expect(await outcome([{ ...files[0], urls: [`${url}/${name}`] }])).toBe("UNSAFE_PATH");
  });
});

describe("secrets", () => {
  const files = { ...make.rpmRepositoryOf("a"), "p/a.rpm": "a" };

  it.each([
    ["the URL", (host: string) => `baseurl=http://me:s3cret@${host}/r`],
    ["the options", (host: string) => `baseurl=http://${host}/r\nusername=me\npassword=s3cret`],
    ["a query", (host: string) => `baseurl=http://${host}/r?token=s3cret`],
  ])("in %s reach their server, and no other, no lock and no cache", async (_, linesFor) => {
    const mirror = await serve(under("r", files));
    const server = await serve(
      {},
      {
        intercept({ url = "", headers }, response) {
          const isKnown = url.endsWith("?token=s3cret") || headers.authorization === `Basic ${btoa("me:s3cret")}`;
          response.writeHead(isKnown ? 302 : 401, { location: mirror.url + url.split("?")[0] }).end();
        },
      },
    );
    const options = { repos: [file("a.repo", `[a]\ngpgcheck=0\n${linesFor(server.host)}`)], cacheDir: folder() };
    const loaded = await load(options);
    const lock = await allFiles(loaded);
    expect([await outcome(lock), await outcome(lock, options)]).toEqual(["UNAUTHORIZED", "downloaded a.rpm"]);
    const visible = [lock, await loaded.describeSources(), loaded.warnings, mirror.log, everythingIn(options.cacheDir)];
    expect([JSON.stringify(visible).includes("s3cret"), new Set(mirror.logins)]).toEqual([false, new Set([undefined])]);
  });

  it("stay out of the cache and of errors when a source holds them", async () => {
    const { host } = await serve(files);
    const cacheDir = folder();
    await load({ repos: [`r=http://me:s3cret@${host}`], cacheDir, allowUnsigned: true });
    const message = await refusal(load({ repos: [`deb http://me:s3cret@${host}/?s3cret stable main`] }));
    expect(message).toMatch(/^NOT_FOUND/);
    expect(message + everythingIn(cacheDir)).not.toContain("s3cret");
  });

  it("may be a client certificate", async () => {
    const [own, client] = [await certificate("server"), await certificate("client")];
    const { url } = await serve(files, { tls: { ...own, ca: client.cert, requestCert: true } });
    const pki = folder({ ca: own.cert, ...client });
    const text = `[a]\ngpgcheck=0\nbaseurl=${url}\nsslcacert=${pki}/ca\nsslclientcert=${pki}/cert\nsslclientkey=${pki}/key`;
    const repos = [file("a.repo", text)];
    expect(await outcome(await locked({ repos }), { repos })).toBe("downloaded a.rpm");
  });
});

describe("a proxy", () => {
  it("is taken from the environment or the .repo file, and no_proxy goes round it", async () => {
    const files = make.rpmRepositoryOf("a");
    const [server, proxy] = [await serve(files), await serve(files)];
    const route = async (lines: string, env: Record<string, string>) => {
      await load({ repos: [file("a.repo", `[a]\ngpgcheck=0\nbaseurl=${server.url}\n${lines}`)], network: { env } });
      return [server, proxy].map(({ log }) => log.splice(0).length).join();
    };
    const env = { http_proxy: proxy.url };
    expect([await route("", env), await route(`proxy=${proxy.url}`, {})]).toEqual(["0,3", "0,3"]);
    expect([await route("", { ...env, no_proxy: "127.0.0.1" }), await route("proxy=_none_", env)]).toEqual([
      "3,0",
      "3,0",
    ]);
  });
});

it("verifies a local file where it is if asked to, and still refuses a changed one", async () => {
  const path = file("a.rpm", "content");
  const checksum = `sha256:${createHash("sha256").update("content").digest("hex")}`;
  const one: PackageFile = { repo: "r", dist: "rpm", urls: [`file://${path}`], checksum, trust: "local" };
  const options = { dest: folder(), inPlace: true };
  expect(await downloadPackages([one], options)).toEqual([{ path, status: "cached", size: 7 }]);
  const changed = { ...one, urls: [`file://${file("a.rpm", "changed")}`] };
  await expect(downloadPackages([changed], options)).rejects.toMatchObject({ code: "CHECKSUM_MISMATCH" });
});
