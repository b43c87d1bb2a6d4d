import { describe, expect, it } from "vitest";
import { downloadPackages, type LoadOptions } from "../index.js";
import * as make from "../testing/repositories.js";
import { serve } from "../testing/server.js";
import { makeSigner } from "../testing/signer.js";
import { allFiles, file, folder, load, network, packagesOf, refusal, under } from "../testing/workspace.js";

const [vendor, stranger] = [await makeSigner("vendor"), await makeSigner("stranger")];

/** The names of the packages, or the code of the refusal. */
const outcome = (options: LoadOptions) =>
  load(options).then(
    ({ pool }) =>
      pool
        .solvables()
        .map(({ name }) => name)
        .join(),
    ({ code }) => code,
  );

describe("a Release file", () => {
  const dated = (name: string, year: number, more = "") =>
    make.aptRepository([name], vendor, `Date: Fri, 01 Jan ${year} 00:00:00 UTC\n${more}`);
  async function site(first, line = "") {
    const { url, files } = await serve(first);
    return {
      url,
      files,
      options: { repos: [`deb ${line} ${url} stable main`], keyrings: [vendor.keyFile()], cacheDir: folder() },
    };
  }

  it("never takes the place of a newer one, unless a date asks for a snapshot", async () => {
    const { url, files, options } = await site(await dated("new", 2022));
    await load(options);
    Object.assign(files, await dated("old", 2021));
    const kept = await load(options);
    expect([packagesOf(kept), kept.warnings]).toEqual([
      { stable: ["new-1.amd64"] },
      [`${url}: the server offers an older index than before, so the newer one is kept`],
    ]);
    expect(await outcome({ ...options, verificationDate: new Date("2021-02-01") })).toBe("old");
  });

  it("may change its Codename only on request, and then for good", async () => {
    const { url, files, options } = await site(await dated("a", 2021, "Codename: one\n"));
    await load(options);
    Object.assign(files, await dated("b", 2022, "Codename: two\n"));
    expect(await refusal(load(options), url)).toBe(
      'SOURCE_CHANGED: /dists/stable/InRelease: its Codename has changed from "one" to "two"; if that is meant, allow the source to change',
    );
    expect([await outcome({ ...options, allowSourceChange: true }), await outcome(options)]).toEqual(["b", "b"]);
  });

  it.each([
    [2999, "", "INDEX_NOT_YET_VALID"],
    [2999, "[check-date=no]", "a"],
    [2021, "[valid-until-max=60]", "INDEX_EXPIRED"],
  ])("of %i under %j gives %s", async (year, line, expected) => {
    expect(await outcome((await site(await dated("a", year), line)).options)).toBe(expected);
  });

  it("is not needed by a trusted suite, which then also loads offline", async () => {
    const indexes = { "main/binary-amd64/Packages": make.stanza("a"), "more/binary-amd64/Packages": make.stanza("b") };
    const { url } = await serve(under("dists/s", indexes));
    const options = { repos: [`deb [trusted=yes] ${url} s main more gone`], cacheDir: folder() };
    expect([await outcome(options), await outcome({ ...options, offline: true })]).toEqual(["a,b", "a,b"]);
  });
});

describe("a .repo file", () => {
  async function repository(signer?: typeof vendor) {
    const content = await make.rpmFile("a", signer);
    const files = {
      ...make.rpmRepository({ primary: make.primary(make.rpmEntry("a", { content })) }),
      "p/a.rpm": content,
    };
    return { ...files, "repodata/repomd.xml.asc": await vendor.sign(files["repodata/repomd.xml"]) };
  }
  const repoFile = (base: string) => `[a]\nbaseurl="${base}"\ngpgcheck=1\ngpgkey='file://${vendor.keyFile()}'\n`;
  async function download(options: LoadOptions, more = {}) {
    const files = (await allFiles(await load(options))).map((one) => ({ ...one, ...more }));
    return downloadPackages(files, { ...options, network, dest: folder() }).then(
      () => "good",
      ({ code }) => code,
    );
  }

  it("demands signed packages under a signed index and in a folder, unless it is zypper's", async () => {
    for (const [signer, expected] of [
      [vendor, "good"],
      [stranger, "UNKNOWN_KEY"],
      [undefined, "UNSIGNED"],
    ] as const) {
      const files = await repository(signer);
      for (const base of [(await serve(files)).url, `file://${folder(files)}`]) {
        expect(await download({ repos: [file("a.REPO", repoFile(base))] })).toBe(expected);
        expect(await download({ repos: [file("zypp/a.repo", repoFile(base))] })).toBe("good");
      }
    }
  });

  it("falls back on the packages when a signature that it did not ask for is bad, and a lock's keys then hold", async () => {
    const { url } = await serve({
      ...(await repository(vendor)),
      "repodata/repomd.xml.asc": await vendor.sign("else"),
    });
    const options = { repos: [file("a.repo", repoFile(url))] };
    expect(await (await load(options)).describeSources()).toMatchObject([
      { trust: "packages", signedBy: [vendor.fingerprint] },
    ]);
    expect(await download(options, { signedBy: [vendor.fingerprint] })).toBe("good");
    expect(await download(options, { signedBy: [stranger.fingerprint] })).toBe("UNTRUSTED_KEY");
  });

  it("is skipped in a root if it cannot be read, and has its variables replaced in a mirror list", async () => {
    const { url, files } = await serve(under("x86_64", make.rpmRepositoryOf("a")));
    files.list = `${url}/$basearch/\n`;
    const root = folder(
      under("etc/yum.repos.d", { "a.repo": `[a]\nmirrorlist=${url}/list\ngpgcheck=0\n`, "b.repo": "<html>" }),
    );
    const loaded = await load({ root });
    expect([packagesOf(loaded).a, loaded.warnings]).toEqual([
      ["a-1-1.noarch"],
      [expect.stringMatching(/b\.repo:1.*; the file is skipped$/)],
    ]);
  });
});
