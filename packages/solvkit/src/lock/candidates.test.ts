import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readLock, writeLock } from "../index.js";
import { debian, folderWith } from "../testing/repositories.js";

function project() {
  const folder = folderWith();
  const path = join(folder, "image.lock");
  async function lock(packages, options = {}) {
    writeFileSync(join(folder, "Packages"), debian(...packages));
    await writeLock(path, {
      repos: [`main=${folder}/Packages`],
      arch: "amd64",
      cache: false,
      install: ["app"],
      ...options,
    });
    return (await readLock(path)).architectures.amd64.packages.map(({ name, evr }) => `${name} ${evr}`).sort();
  }
  return { path, lock };
}

test("a lock takes candidates, and not a replaced version that meets an earlier alternative", async () => {
  const packages = ["app 1; Depends: lib (<< 2) | other", "lib 1", "lib 2", "other 1"];
  expect(await project().lock(packages)).toEqual(["app 1", "other 1"]);
});

test("a pin stays when it is no longer the candidate, until it is updated", async () => {
  const { lock } = project();
  const old = ["app 1; Depends: lib", "lib 1"];
  await lock(old);
  expect(await lock([...old, "lib 2"])).toEqual(["app 1", "lib 1"]);
  expect(await lock([...old, "lib 2"], { update: ["lib"] })).toEqual(["app 1", "lib 2"]);
});

test.each([
  [[], "lib 1"],
  [["lib"], "lib 2"],
])("a Debian pin whose name has capitals is found; updating %j gives %s", async (update, locked) => {
  const { lock, path } = project();
  const old = ["app 1; Depends: Lib", "Lib 1"];
  await lock(old);
  writeFileSync(path, readFileSync(path, "utf8").replace(/"lib(?=[" -])/g, '"Lib'));
  expect(await lock([...old, "Lib 2"], { update })).toEqual(["app 1", locked]);
});
