import { generateKeyPairSync } from "node:crypto";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import type { LoadOptions } from "../index.js";
import * as make from "../testing/repositories.js";
import { certificate, serve } from "../testing/server.js";
import { makeSigner } from "../testing/signer.js";
import { type Files, file, folder, load, network, packagesOf, refusal, under } from "../testing/workspace.js";

const [vendor, stranger] = [await makeSigner("vendor"), await makeSigner("stranger")];

/** The repository's trust, or the code of its refusal. */
const verdict = (options: LoadOptions) =>
  load(options).then(
    ({ sources }) => sources[0].trust,
    ({ code }) => code,
  );

async function detached(files: Files, index: string, suffix: string): Promise<Files> {
  return { ...files, [index + suffix]: await vendor.sign(files[index]) };
}

const apt = await make.aptRepository(["a"]);
const SIGNED: [index: string, files: Files, source: string][] = [
  ["dists/stable/InRelease", await make.aptRepository(["a"], vendor), "deb URL stable main"],
  ["dists/stable/Release", await detached(apt, "dists/stable/Release", ".gpg"), "deb URL stable main"],
  ["repodata/repomd.xml", await detached(make.rpmRepositoryOf("a"), "repodata/repomd.xml", ".asc"), "URL"],
  ["content", await detached(make.susetagsRepository("a"), "content", ".asc"), "URL"],
  ["r.db", await detached({ "r.db": make.pacmanDatabase("a") }, "r.db", ".sig"), "URL/r.db"],
];

describe.each(SIGNED)("a signed %s", (index, files, source) => {
  it("counts with its key alone, also from the cache", async () => {
    const { url } = await serve({ ...files, [`${index}.key`]: vendor.armored });
    const options = { repos: [source.replace("URL", url)], cacheDir: folder() };
    for (const offline of [false, true]) {
      expect(await verdict({ ...options, offline, keyrings: [stranger.keyFile(), vendor.keyFile()] })).toBe("index");
      expect(await verdict({ ...options, offline, keyrings: [stranger.keyFile()] })).toBe("UNKNOWN_KEY");
      expect(await verdict({ ...options, offline })).toBe("UNKNOWN_KEY");
    }
  });

  it("is refused once it is changed, even if unsigned data is allowed", async () => {
    const changed = Buffer.from(files[index]);
    changed[changed.includes("Test") ? changed.indexOf("Test") : 5] ^= 1;
    const { url } = await serve({ ...files, [index]: changed });
    const options = { repos: [source.replace("URL", url)], keyrings: [vendor.keyFile()], allowUnsigned: true };
    expect(await verdict(options)).toBe("BAD_SIGNATURE");
  });
});

describe("an apt repository", () => {
  it("that is unsigned needs an opt-in, each time", async () => {
    const { url } = await serve(apt);
    const options = { repos: [`deb ${url} stable main`], cacheDir: folder(), keyrings: [vendor.keyFile()] };
    const { warnings } = await load({ ...options, allowUnsigned: true });
    expect(warnings).toEqual([
      expect.stringMatching(/dists\/stable\/Release: there is no signature; it is used all the same$/),
    ]);
    expect([await verdict(options), await verdict({ ...options, offline: true })]).toEqual(["UNSIGNED", "UNSIGNED"]);
    expect(await verdict({ repos: [`deb [trusted=yes] ${url} stable main`] })).toBe("none");
  });

  it("is held to Signed-By: a file, a fingerprint or the key itself", async () => {
    const { url } = await serve(SIGNED[0][1]);
    const keyrings = [file("both.gpg", Buffer.concat([stranger.binary, vendor.binary]))];
    const signedBy = (value: string) => {
      const text = `Types: deb\nURIs: ${url}\nSuites: stable\nComponents: main\nSigned-By: ${value}\n`;
      return verdict({ repos: [file("a.sources", text)], keyrings });
    };
    for (const [signer, expected] of [[vendor, "index"] as const, [stranger, "UNKNOWN_KEY"] as const]) {
      const inline = `\n${signer.armored.trim().replace(/^$/gm, ".").replace(/^/gm, " ")}`;
      for (const value of [signer.keyFile(), signer.fingerprint, inline]) expect(await signedBy(value)).toBe(expected);
    }
  });

  it("says whether its key or its Valid-Until has expired, and passes at an earlier date", async () => {
    const brief = await makeSigner("brief", 30 * 86_400);
    const { url } = await serve({
      ...under("key", await make.aptRepository(["a"], brief)),
      ...under("date", await make.aptRepository(["a"], vendor, "Valid-Until: Fri, 08 Jan 2021 00:00:00 UTC\n")),
    });
    const keyrings = [brief.keyFile(), vendor.keyFile()];
    const [key, date] = ["key", "date"].map((name) => ({ repos: [`deb ${url}/${name} stable main`], keyrings }));
    expect(await verdict(key)).toBe("KEY_EXPIRED");
    expect(await refusal(load(date), url)).toBe(
      "INDEX_EXPIRED: /date/dists/stable/InRelease: its Valid-Until date, 2021-01-08T00:00:00Z, has passed; " +
        "for an old snapshot, give a verification date",
    );
    for (const options of [key, date]) {
      expect(await verdict({ ...options, verificationDate: new Date("2021-01-05") })).toBe("index");
    }
    expect(await verdict({ keyrings, repos: [`deb [check-valid-until=no] ${url}/date stable main`] })).toBe("index");
  });

  it("is refused for a revoked key, a weak checksum or a changed Packages file", async () => {
    const index = "main/binary-amd64/Packages";
    const weak = await vendor.clearSign(make.release({ [index]: make.stanza("a") }, "", "sha1"));
    const { url } = await serve({
      ...SIGNED[0][1],
      ...under("weak/dists/stable", { InRelease: weak, [index]: make.stanza("a") }),
      ...under("changed", {
        ...SIGNED[0][1],
        [`dists/stable/${index}.gz`]: Buffer.from(apt[`dists/stable/${index}.gz`]).reverse(),
      }),
    });
    const at = (path: string) => ({ repos: [`deb ${url}/${path} stable main`], keyrings: [vendor.keyFile()] });
    expect(await verdict({ ...at(""), keyrings: [file("r.asc", await vendor.revoked())] })).toBe("KEY_REVOKED");
    expect([await verdict(at("weak")), await verdict({ ...at("weak"), allowWeak: true })]).toEqual([
      "WEAK_SIGNATURE",
      "index",
    ]);
    expect(await verdict(at("changed"))).toBe("CHECKSUM_MISMATCH");
  });
});

describe("an rpm repository with an unsigned index", () => {
  it("rests on its packages' signatures, if there is a key and its configuration lets it", async () => {
    const { url, files } = await serve(make.rpmRepositoryOf("a"));
    const configured = (lines: string) => verdict({ repos: [file("a.repo", `[a]\nbaseurl=${url}\n${lines}`)] });
    const gpgkey = `gpgkey=file:///missing\n file://${vendor.keyFile()}`;
    expect([await configured(gpgkey), await configured(`${gpgkey}\nrepo_gpgcheck=1`)]).toEqual([
      "packages",
      "UNSIGNED",
    ]);
    expect([await configured(""), await configured("gpgcheck=0")]).toEqual(["UNSIGNED", "none"]);
    const options = { repos: [url], keyrings: [vendor.keyFile()], cacheDir: folder() };
    expect(await verdict(options)).toBe("packages");
    files["repodata/repomd.xml.asc"] = await vendor.sign(files["repodata/repomd.xml"]);
    expect(await verdict(options)).toBe("index");
  });
});

describe("a key that a .repo file names by URL", () => {
  it("counts from any server, but only over TLS", async () => {
    const tls = await certificate("server");
    const files = { ...SIGNED[2][1], key: vendor.armored };
    const [own, other, plain] = [await serve(files, { tls }), await serve(files, { tls }), await serve(files)];
    const options = { cacheDir: folder(), network: { ...network, ca: [tls.cert] } };
    const from = ({ url }: { url: string }, offline = false) =>
      verdict({ ...options, offline, repos: [file("a.repo", `[a]\nbaseurl=${own.url}\ngpgkey=${url}/key`)] });
    expect([await from(own), await from(plain)]).toEqual(["index", "UNKNOWN_KEY"]);
    expect([await from(other), await from(other, true)]).toEqual(["index", "index"]);
  });
});

describe("an apk index", () => {
  const pair = (modulusLength: number) => {
    const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength });
    return { privateKey, pem: publicKey.export({ type: "spki", format: "pem" }) };
  };
  const [good, short] = [pair(2048), pair(1024)];
  const INDEX = "x86_64/APKINDEX.tar.gz";
  const check = async (files: Files, pem = good.pem, name = "test.rsa.pub") =>
    verdict({ repos: [(await serve(files)).url], dist: "apk", keyrings: [folder({ [name]: pem })] });

  it("is held to its RSA signature", async () => {
    const signed = make.apkRepository("a", good.privateKey);
    expect(await check(signed)).toBe("index");
    expect(await check(signed, short.pem, "other.pub")).toBe("UNKNOWN_KEY");
    expect(await check({ [INDEX]: Buffer.concat([Buffer.from(signed[INDEX]), gzipSync("x")]) })).toBe("BAD_SIGNATURE");
    expect(await check(make.apkRepository("a"))).toBe("UNSIGNED");
    expect(await check(make.apkRepository("a", short.privateKey), short.pem)).toBe("WEAK_SIGNATURE");
  });

  it("gains nothing from entries in front of its signature", async () => {
    const signed = Buffer.from(make.apkRepository("a", good.privateKey)[INDEX]);
    const extra = gzipSync(make.tar({ APKINDEX: "P:other\nV:1-r0\nA:x86_64\n\n" }));
    expect(await check({ [INDEX]: Buffer.concat([extra, signed]) })).toBe("UNSIGNED");
  });

  it("may be tagged", async () => {
    const { url } = await serve(under("edge", make.apkRepository("a", good.privateKey)));
    const loaded = await load({ repos: [`@next ${url}/edge`], keyrings: [file("k.pub", good.pem)], tags: ["next"] });
    expect([packagesOf(loaded), loaded.sources[0].tag]).toEqual([{ edge: ["a-1-r0.x86_64"] }, "next"]);
  });
});
