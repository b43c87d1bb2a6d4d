import { join } from "node:path";
import { expect, test } from "vitest";
import { checkLock, openCatalog, readLock, resolve, writeLock } from "../index.js";
import { debian, fileWith, folderWith, outcome, primary, rpmRepository } from "../testing/repositories.js";

const rpms = (...packages: string[]) => ({ repos: [fileWith(primary(...packages))], arch: "x86_64", cache: false });
const debs = () => ({
  repos: [fileWith(debian("till 1; Recommends: drawer", "drawer 1"))],
  arch: "amd64",
  cache: false,
});

test.each([
  ["dnf", "vendor: CentOS", undefined, {}],
  ["zypper", "vendor: SUSE LLC", undefined, {}],
  ["zypper", "vendor: CentOS", { "etc/os-release": 'ID="opensuse-leap"\nID_LIKE="suse opensuse"\n' }, {}],
  ["dnf", "vendor: openSUSE", { "etc/yum.repos.d/a.repo": "#", "etc/zypp/zypp.conf": "#" }, {}],
  ["dnf", "vendor: CentOS", { "etc/os-release": "ID=debian\n" }, {}],
  ["zypper", "vendor: CentOS", undefined, { manager: "zypper" }],
  ["libsolv", "vendor: CentOS", undefined, { policy: "libsolv" }],
])("the manager is %s for %s, the root %j and the options %j", async (expected, vendor, files, options) => {
  const catalog = await openCatalog({ ...rpms(`pot 1-1; ${vendor}`), root: files && folderWith(files), ...options });
  expect(catalog.manager).toBe(expected);
});

test("a manager that does not fit the packages or the policy is refused", async () => {
  await expect(openCatalog({ ...debs(), manager: "dnf", dist: "deb" })).rejects.toThrow(
    "dnf manages rpm packages, not deb ones",
  );
  await expect(openCatalog({ ...debs(), manager: "dnf" })).rejects.toThrow("the pool is for rpm packages");
  await expect(openCatalog({ ...debs(), manager: "apt", policy: "libsolv" })).rejects.toThrow("leaves no room");
});

test("a setting is overridden under the tool's name, and an option overrides that", async () => {
  const options = { ...debs(), install: ["till"], setopt: { "APT::Install-Recommends": "false" } };
  expect(outcome(await resolve(options))).toEqual(["install till-1.amd64"]);
  expect(outcome(await resolve({ ...options, recommends: true }))).toEqual([
    "install drawer-1.amd64",
    "install till-1.amd64",
  ]);
});

test("a setting that the manager does not know gets a warning", async () => {
  const warnings = [];
  await openCatalog({
    ...debs(),
    policy: "libsolv",
    setopt: { best: "1" },
    onWarning: (message) => warnings.push(message),
  });
  expect(warnings).toEqual(['"best" is not a setting of libsolv that solvkit honours']);
});

test("what a manager has no notion of is refused", async () => {
  await expect(resolve({ ...rpms("pot 1-1"), install: ["pot"], targetRelease: "next" })).rejects.toThrow(
    "A request to dnf cannot have a target release",
  );
});

test("a lock records the manager and its settings, without secrets, and is checked with them", async () => {
  const path = join(folderWith(), "image.lock");
  const setopt = { "APT::Install-Recommends": "false", "Acquire::http::Proxy": "http://me:secret@proxy.example" };
  await writeLock(path, { ...debs(), install: ["till"], setopt, onWarning: () => {} });
  const { manager, inputs, architectures } = await readLock(path);
  expect([manager, inputs.setopt, architectures.amd64.packages.map(({ name }) => name)]).toEqual([
    "apt",
    { "APT::Install-Recommends": "false" },
    ["till"],
  ]);
  expect(await checkLock(path, { cache: false })).toEqual({ ok: true, changes: [], notes: [] });
});

test("no request changes what a catalog answers", async () => {
  const catalog = await openCatalog(
    rpms(
      "libpot 1-1; provides: pot64",
      "libpot 1-1 i686; provides: pot32",
      "stove 1-1; requires: pot64, pot32",
      "sieve 1-1; requires: mesh",
    ),
  );
  const broken = async () => (await catalog.check()).broken.map((entry) => entry.package.name);
  const failure = await catalog.resolve({ install: ["sieve"] });
  expect(await broken()).toEqual(["sieve"]);
  expect((await catalog.resolve({ install: ["stove", "libpot.i686"] })).ok).toBe(true);
  expect(await broken()).toEqual(["sieve"]);
  expect(failure.problems[0].explain()).toContain("needs mesh");
});

test("check lets kernels stand side by side, as install does", async () => {
  const kernels = [1, 2].map((n) => `kernel ${n}-1; provides: abi${n}`);
  const catalog = await openCatalog(rpms(...kernels, "probe 1-1; requires: abi1, abi2"));
  expect([(await catalog.resolve({ install: ["probe"] })).ok, (await catalog.check()).ok]).toEqual([true, true]);
});

test("a SPEC means names before paths, and a group only when written as one", async () => {
  const installed = [
    "press-doc 1-1",
    "keystone 1-1; file: /usr/bin/show-doc",
    "press-devel 1-1; requires: libpip",
    "libpip 1-1",
  ];
  const group =
    '<comps><group><id>garden-devel</id><packagelist><packagereq type="mandatory">libpip</packagereq></packagelist></group></comps>';
  const repos = [rpmRepository({ primary: primary(...installed, "keystone 2-1"), group })];
  const catalog = await openCatalog({
    repos,
    installed: fileWith(primary(...installed)),
    arch: "x86_64",
    cache: false,
  });
  expect(outcome(await catalog.resolve({ remove: ["*-doc"] }))).toEqual(["erase press-doc-1-1.x86_64"]);
  expect(outcome(await catalog.resolve({ remove: ["*-devel"], allowErasing: true }))).toEqual([
    "erase press-devel-1-1.x86_64",
  ]);
  expect(outcome(await catalog.resolve({ remove: ["*/show-doc"] }))).toEqual(["erase keystone-1-1.x86_64"]);
  expect(outcome(await catalog.resolve({ update: ["*"] }))).toEqual(["upgrade keystone-2-1.x86_64"]);
});

test("repositories are turned off by glob, and on again by name", async () => {
  const repos = ["base", "extra", "extra-debug"].map((name) => `${name}=${fileWith(debian(`from-${name} 1`))}`);
  const names = async (options) =>
    (await openCatalog({ repos, cache: false, ...options })).pool.repos.map(({ name }) => name);
  expect(await names({ disableRepos: ["extra*"] })).toEqual(["base"]);
  expect(await names({ disableRepos: ["*"], enableRepos: ["extra"] })).toEqual(["extra"]);
  await expect(names({ enableRepos: ["testing"] })).rejects.toThrow("testing: there is no such repository to enable");
});
