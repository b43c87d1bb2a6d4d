import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const manifestOf = (folder: string) =>
  JSON.parse(readFileSync(new URL(`../../${folder}/package.json`, import.meta.url), "utf8"));

test("every public entry point of the lower packages is a subpath with the same exports", () => {
  const { dependencies, exports } = manifestOf("solvkit");
  const folders = Object.keys(dependencies).flatMap((name) => /^@solvkit\/(.*)/.exec(name)?.[1] ?? []);
  const subpaths = folders.flatMap((folder) =>
    Object.keys(manifestOf(folder).exports).flatMap((key) =>
      key.startsWith("./internal") ? [] : folder + key.slice(1),
    ),
  );
  expect(Object.keys(exports).sort()).toEqual(
    [".", "./package.json", ...subpaths.map((subpath) => `./${subpath}`)].sort(),
  );
  for (const subpath of subpaths) {
    const built = readFileSync(new URL(`../${exports[`./${subpath}`].default}`, import.meta.url), "utf8");
    expect(built).toBe(`export * from "@solvkit/${subpath}";\n`);
  }
});
