import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Backend, readRecord } from "@solvkit/commit";
import { expect, test } from "vitest";
import { convert, openCatalog, resolve } from "../index.js";
import { debian, fileWith, folderWith, outcome } from "../testing/repositories.js";

test("a plan downloads its new packages, and refuses a file that differs", async () => {
  const folder = folderWith({
    Packages: debian("a 1", "b 1"),
    "pool/a_1_amd64.deb": "a_1_amd64.deb",
    "pool/b_1_amd64.deb": "B_1_amd64.deb",
  });
  const catalog = await openCatalog({ repos: [`main=${folder}/Packages`], arch: "amd64", cache: false });
  const [good, bad] = [await catalog.resolve({ install: ["a"] }), await catalog.resolve({ install: ["b"] })];
  const dest = join(folder, "out");
  const path = join(dest, "a_1_amd64.deb");
  expect(good.ok && (await good.download({ dest }))).toEqual([
    { name: "a", evr: "1", arch: "amd64", repo: "main", path, size: 13, status: "downloaded" },
  ]);
  await expect(bad.ok && bad.download({ dest })).rejects.toMatchObject({ code: "CHECKSUM_MISMATCH" });
  expect([readFileSync(path, "utf8"), readdirSync(dest)]).toEqual(["a_1_amd64.deb", ["a_1_amd64.deb"]]);
});

test("a commit hands verified files to the back end, and records what was asked for", async () => {
  const folder = folderWith({
    Packages: debian("app 1; Depends: lib", "lib 1"),
    "pool/app_1_amd64.deb": "app_1_amd64.deb",
    "pool/lib_1_amd64.deb": "lib_1_amd64.deb",
  });
  const root = folderWith();
  const options = { repos: [`${folder}/Packages`], arch: "amd64", cache: false, install: ["app"] };
  const rootless = await resolve(options);
  await expect(rootless.ok && rootless.commit()).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
  const plan = await resolve({ ...options, root });
  const files: string[] = [];
  const contents: string[] = [];
  const backend: Backend = {
    apply({ solvable }, context) {
      files.push(context.fileOf(solvable));
      contents.push(readFileSync(context.fileOf(solvable), "utf8"));
    },
  };
  expect(plan.ok && (await plan.commit({ backend })).status).toBe("done");
  expect(contents).toEqual(["lib_1_amd64.deb", "app_1_amd64.deb"]);
  expect(files.filter((file) => existsSync(file))).toEqual([]);
  expect(readRecord(root)).toMatchObject({ requested: [{ name: "app" }], automatic: [{ name: "lib" }] });
});

test("a converted repository gives the same plan", async () => {
  const output = join(folderWith(), "main.solv");
  const source = fileWith(debian("app 1; Depends: lib (>= 1)", "lib 1"));
  expect(await convert({ source, output, cache: false })).toEqual({
    ok: true,
    file: output,
    solvables: 2,
    size: readFileSync(output).length,
  });
  expect(outcome(await resolve({ repos: [output], arch: "amd64", cache: false, install: ["app"] }))).toEqual([
    "install app-1.amd64",
    "install lib-1.amd64",
  ]);
});
