import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stanza, workspace } from "../testing/run.js";

const tool = (version: string) => {
  const sum = createHash("sha256").update(version).digest("hex");
  return stanza("tool", version, `Filename: tool_${version}.deb`, "Size: 1", `SHA256: ${sum}`);
};

const files = { "repo/Packages": tool("1"), "repo/tool_1.deb": "1", "repo/tool_2.deb": "2" };

test("a lock is written, goes stale, is updated and is downloaded", () => {
  const { solvkit, write, folder } = workspace(files);
  const ran = (line: string) => Object.values(solvkit(line));
  expect(ran("lock tool --repo repo/Packages --arch amd64 -o lock")).toEqual([
    0,
    "Locked 1 package for amd64 in lock.\n",
    "",
  ]);
  expect(ran("lock --check lock")).toEqual([0, "lock is current.\n", ""]);
  write("repo/Packages", tool("1") + tool("2"));
  expect(ran("lock --check lock")).toEqual([1, "lock is stale:\n  amd64: tool 2 is available; 1 is locked\n", ""]);
  expect(ran("lock --update tool -o lock")[1]).toBe(
    "Locked 1 package for amd64 in lock.\n  amd64: change tool from 1 to 2\n",
  );
  expect(ran("download --lockfile lock --dest out")).toEqual([0, "Downloaded 1 package (1 B) to out.\n", ""]);
  expect(readdirSync(join(folder, "out"))).toEqual(["tool_2.deb"]);
});

test("a lock is checked from another folder", () => {
  const { solvkit, folder } = workspace(files);
  solvkit("lock tool --repo main=repo/Packages --arch amd64 -o lock");
  expect(workspace().solvkit("lock --check", join(folder, "lock")).status).toBe(0);
});

test("a lock goes to standard output, and a dry run only lists the changes", () => {
  const { solvkit, folder, write } = workspace(files);
  const printed = solvkit("lock tool --repo repo/Packages --arch amd64 -o -").stdout;
  solvkit("lock tool --repo repo/Packages --arch amd64 -o lock");
  write("repo/Packages", tool("2"));
  expect(solvkit("lock --dry-run -o lock").stdout).toBe(
    "Would lock 1 package for amd64 in lock.\n  amd64: change tool from 1 to 2\n",
  );
  expect([readFileSync(join(folder, "lock"), "utf8"), readdirSync(folder).includes("-")]).toEqual([printed, false]);
});

test.each([
  ["install --lockfile lock", "install --lockfile needs --root DIR, and no --installed"],
  [
    "install --lockfile lock --root r tool",
    "--lockfile decides the packages, so it cannot take SPECs; lock again instead",
  ],
  [
    "install --lockfile lock --root r --exclude a",
    "--lockfile decides the packages, so it cannot take --exclude; lock again instead",
  ],
])("%s is refused", (line, message) => {
  expect(workspace().solvkit(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("an architecture that cannot be locked is named", () => {
  expect(workspace(files).solvkit("lock tool --repo repo/Packages --arch amd64,arm64 -o lock")).toEqual({
    status: 1,
    stdout: "",
    stderr: 'solvkit: The request cannot be met for arm64.\n"tool" exists only for amd64, not for arm64.\n',
  });
});

test("a file that differs from its checksum gives status 3 and is not kept", () => {
  const { solvkit, folder } = workspace({ ...files, "repo/tool_1.deb": "x" });
  const { status, stdout } = solvkit("download tool --repo repo/Packages --arch amd64 --dest out --json");
  expect([status, JSON.parse(stdout).error.code, readdirSync(join(folder, "out"))]).toEqual([
    3,
    "CHECKSUM_MISMATCH",
    [],
  ]);
});

test("convert writes a repository that is read back, and refresh leaves local ones alone", () => {
  const { solvkit } = workspace(files);
  expect(solvkit("convert repo/Packages -o main.solv").status).toBe(0);
  expect(solvkit("list --repo main=main.solv").stdout).toBe("tool  1  amd64  main\n");
  expect(JSON.parse(solvkit("refresh --repo main=main.solv --json").stdout)).toMatchObject({
    ok: true,
    repos: [{ name: "main", status: "local" }],
  });
});
