import { expect, test } from "vitest";
import { createLock, openCatalog, resolve, SolvkitError } from "../index.js";
import { debian, fileWith, outcome } from "../testing/repositories.js";

function sources(warnings = []) {
  const repos = [fileWith(debian("till 1; Recommends: drawer", "drawer 1"))];
  return { repos, arch: "amd64", cache: false, onWarning: (message) => warnings.push(message) };
}

test.each([
  [{ install: "till" }, '"install" must be a list'],
  [{ install: [1] }, '"install[0]" must be a string'],
  [{ update: "till" }, '"update" must be a list or "all"'],
  [{ recommends: "no" }, '"recommends" must be true or false'],
  [{ repos: "Packages" }, '"repos" must be a list'],
  [{ manager: "yum" }, '"manager" must be one of apt, dnf, zypper, pacman, apk, libsolv'],
  [{ setopt: { best: 1 } }, '"setopt.best" must be a string'],
])("%j is refused with a code", async (options, message) => {
  const error = await resolve({ ...sources(), ...options }).catch((thrown) => thrown);
  expect([error instanceof SolvkitError, error.code, error.message]).toEqual([true, "INVALID_ARGUMENT", message]);
});

test("every entry point checks what it is given", async () => {
  const catalog = await openCatalog(sources());
  const calls = [
    resolve(),
    openCatalog("Packages"),
    createLock({ install: "till" }),
    catalog.resolve(null),
    catalog.list("till"),
  ];
  calls.push(catalog.search(7), catalog.why(["till"], {}), catalog.check({ specs: "till" }), catalog.whatProvides());
  const codes = (await Promise.allSettled(calls)).map((result) => result.reason?.code);
  expect(new Set(codes)).toEqual(new Set(["INVALID_ARGUMENT"]));
});

test("null stands for an option that is not given", async () => {
  const result = await resolve({ ...sources(), install: ["till"], remove: null, specs: null, recommends: null });
  expect(outcome(result)).toEqual(["install drawer-1.amd64", "install till-1.amd64"]);
});

test("an unknown key gets a warning with the one that was meant, and the request goes on", async () => {
  const warnings = [];
  const result = await resolve({ ...sources(warnings), instal: ["till"], noRecommends: true, ticket: 7 });
  expect(outcome(result)).toEqual([]);
  expect(warnings).toEqual([
    'The option "instal" is unknown and has no effect; did you mean "install"?',
    'The option "noRecommends" is unknown and has no effect; did you mean "recommends: false"?',
    'The option "ticket" is unknown and has no effect',
  ]);
});

test("an option in the wrong place gets a warning, but one object may serve both calls", async () => {
  const warnings = [];
  const options = { ...sources(warnings), install: ["till"], recommends: false };
  const catalog = await openCatalog(options);
  await catalog.resolve(options);
  expect(warnings).toEqual([]);
  await catalog.resolve({ install: ["till"], exclude: ["drawer"] });
  expect(warnings).toEqual([
    'The option "exclude" has no effect on a request; give it to openCatalog()',
    'The option "recommends" has no effect on a catalog; give it with each request',
  ]);
});
