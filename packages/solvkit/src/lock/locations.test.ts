import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { checkLock, createLock, downloadLock, formatLock, readLock, writeLock } from "../index.js";
import { debian, folderWith } from "../testing/repositories.js";

const cache = false;
const request = { arch: "amd64", cache, install: ["app"] };
const stored = (path: string) => JSON.parse(readFileSync(path, "utf8"));

function projectIn(name: string) {
  const top = folderWith({
    [`${name}/my #1/Packages`]: debian("app 1+x"),
    [`${name}/my #1/pool/app_1+x_amd64.deb`]: "app_1+x_amd64.deb",
  });
  return { top, folder: join(top, name), repo: join(top, name, "my #1") };
}

test.each([
  ["beside its repository", "image.lock", (repo: string) => repo, "./my%20%231/pool/app_1%2Bx_amd64.deb", "./my #1"],
  [
    "whose repository was a URL",
    "image.lock",
    (repo: string) => pathToFileURL(repo).href,
    "./my%20%231/pool/app_1%2Bx_amd64.deb",
    "./my #1",
  ],
  [
    "in a folder of its own",
    "locks/image.lock",
    (repo: string) => relative(".", repo),
    "../my%20%231/pool/app_1%2Bx_amd64.deb",
    "../my #1",
  ],
])("a lock %s moves with its project", async (_, name, spell, url, input) => {
  const { top, folder, repo } = projectIn("before");
  await writeLock(join(folder, name), { ...request, repos: [`main=${spell(repo)}`] });
  const first = stored(join(folder, name));
  expect([first.lockfileVersion, first.architectures.amd64.packages[0].url, first.inputs]).toEqual([
    2,
    url,
    { repos: [`main=${input}`] },
  ]);
  renameSync(folder, join(top, "after"));
  const path = join(top, "after", name);
  expect(await checkLock(path, { cache })).toEqual({ ok: true, changes: [], notes: [] });
  expect(await downloadLock(path, { dest: join(top, "out") })).toMatchObject([{ name: "app", status: "downloaded" }]);
  await writeLock(path, { cache });
  expect(stored(path)).toEqual(first);
});

test("a repository outside the project keeps its place, and the lock its version", async () => {
  const { repo } = projectIn("mirror");
  const path = join(folderWith(), "image.lock");
  const result = await writeLock(path, { ...request, repos: [repo] });
  expect(result.ok && formatLock(result.lockfile)).toBe(readFileSync(path, "utf8"));
  expect(stored(path)).toMatchObject({ lockfileVersion: 1, inputs: { repos: [repo] } });
});

test("a link to a lock leads to the lock's own files", async () => {
  const { top, folder, repo } = projectIn("project");
  await writeLock(join(folder, "image.lock"), { ...request, repos: [repo] });
  symlinkSync(join(folder, "image.lock"), join(top, "link"));
  expect(existsSync(new URL((await readLock(join(top, "link"))).architectures.amd64.packages[0].url))).toBe(true);
});

test("a version 1 lock is current in a copy, stale once its files are gone, and version 2 when written again", async () => {
  const { top, folder, repo } = projectIn("before");
  const result = await createLock({ ...request, repos: [repo] });
  if (!result.ok) throw new Error("not locked");
  writeFileSync(join(folder, "image.lock"), formatLock({ ...result.lockfile, inputs: { repos: ["my #1"] } }));
  cpSync(folder, join(top, "copy"), { recursive: true });
  const path = join(top, "copy/image.lock");
  expect((await checkLock(path, { cache })).ok).toBe(true);
  renameSync(folder, join(top, "gone"));
  expect(await checkLock(path, { cache })).toMatchObject({ changes: [{ text: "the file of app 1+x has moved" }] });
  await writeLock(path, { cache });
  expect(stored(path)).toMatchObject({ lockfileVersion: 2, inputs: { repos: ["./my #1"] } });
  expect((await checkLock(path, { cache })).ok).toBe(true);
});

test("writing a lock removes the draft of a killed writer, but not that of a running one", async () => {
  const { folder, repo } = projectIn("project");
  const drafts = [".solvkit-99999999-k1lled.tmp", `.solvkit-${process.pid}-a1ive.tmp`];
  mkdirSync(join(folder, "locks"));
  for (const name of drafts) writeFileSync(join(folder, "locks", name), "{");
  await writeLock(join(folder, "locks/image.lock"), { ...request, repos: [repo] });
  expect(readdirSync(join(folder, "locks")).sort()).toEqual([drafts[1], "image.lock"]);
});
