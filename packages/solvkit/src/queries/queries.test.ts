import { expect, test } from "vitest";
import { type CatalogOptions, openCatalog } from "../index.js";
import { debian, fileWith, primary, rpmRepository } from "../testing/repositories.js";

function shop(options: CatalogOptions = {}) {
  const packages = debian(
    "till 10; Description: Counts money\n Prints a receipt for the shop.; Depends: drawer | safe; Installed-Size: 2",
    "till 9; Depends: storage (>= 2)",
    "drawer 1; Provides: storage (= 1); Description: Holds the shop's money",
    "shop 1; Depends: storage",
    "shop-sign 1 arm64",
  );
  return openCatalog({ repos: [fileWith(packages)], arch: "amd64", cache: false, ...options });
}

const names = (found: readonly unknown[]) => found.map((solvable) => String(solvable).replace(".amd64", ""));

test("list sorts by name and version, and keeps to an architecture only if one was named", async () => {
  expect(names(await (await shop()).list())).toEqual(["drawer-1", "shop-1", "till-9", "till-10"]);
  expect(await (await shop({ arch: undefined, assumeProvided: ["safe"] })).list()).toHaveLength(5);
});

test("list refuses a SPEC that matches nothing", async () => {
  await expect((await shop()).list(["till", "drawr"])).rejects.toMatchObject({
    code: "UNKNOWN_PACKAGE",
    near: ["drawer"],
  });
});

test("search ranks names over summaries over descriptions, and needs every word", async () => {
  const catalog = await shop();
  expect(names(await catalog.search("SHOP"))).toEqual(["shop-1", "drawer-1", "till-10"]);
  expect(names(await catalog.search("money receipt"))).toEqual(["till-10"]);
  expect(names(await catalog.search("dr*"))).toEqual(["drawer-1"]);
});

test("whatProvides and whatRequires honour versions and provided names", async () => {
  const catalog = await shop();
  expect(names(await catalog.whatProvides("storage"))).toEqual(["drawer-1"]);
  expect(names(await catalog.whatProvides("storage >= 2"))).toEqual([]);
  expect(names(await catalog.whatRequires("storage"))).toEqual(["shop-1", "till-9"]);
  expect(names(await catalog.whatRequires("drawer"))).toEqual(["shop-1", "till-10"]);
  expect(names(await catalog.whatRequires("safe"))).toEqual(["till-10"]);
});

test("info gives what the metadata says", async () => {
  expect(await (await shop()).info(["till=10"])).toEqual([
    {
      name: "till",
      evr: "10",
      arch: "amd64",
      repo: "main",
      installed: false,
      summary: "Counts money",
      description: "Prints a receipt for the shop.",
      pin: { candidate: true, priority: 500, reason: "the default" },
      sourcePackage: "till",
      source: { name: "till", evr: "10" },
      purl: "pkg:deb/debian/till@10?arch=amd64",
      location: "pool/till_10_amd64.deb",
      checksum: expect.stringMatching(/^sha256:[\da-f]{64}$/),
      downloadSize: 17,
      installSize: 2048,
      dependencies: { provides: ["till = 10"], requires: ["drawer | safe"] },
    },
  ]);
});

test("patches tell whether the system needs them, and patterns include groups", async () => {
  const update = (name: string) => `<update type="security" version="1"><id>fix-${name}</id><pkglist><collection>
    <package name="${name}" version="2" release="1" arch="x86_64"/></collection></pkglist></update>`;
  const repository = rpmRepository({
    primary: primary("a 2-1"),
    updateinfo: `<updates>${["a", "b", "c"].map(update).join("")}</updates>`,
    group: "<comps><group><id>core</id><name>Core</name></group></comps>",
  });
  const installed = fileWith(primary("a 1-1", "b 2-1"));
  const catalog = await openCatalog({ repos: [repository], installed, arch: "x86_64", cache: false });
  expect((await catalog.patches()).map(({ name, category, status }) => `${name} ${category} ${status}`)).toEqual([
    "patch:fix-a security needed",
    "patch:fix-b security applied",
    "patch:fix-c security notNeeded",
  ]);
  expect(await catalog.patterns()).toEqual([
    { name: "group:core", evr: "", arch: "noarch", repo: "main", installed: false, summary: "Core", visible: true },
  ]);
  expect(await catalog.check()).toEqual({ ok: true, checked: 1, broken: [] });
});
