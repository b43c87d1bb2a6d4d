import { expect, test } from "vitest";
import { readManifest, readMembers } from "./manifests.js";
import { ROOT } from "./prepare.js";

test("the top-level package depends on exactly the libraries that the packages do", () => {
  const libraries = (dependencies = {}) =>
    Object.entries<string>(dependencies).flatMap(([name, range]) =>
      range.startsWith("workspace:") ? [] : [`${name}@${range}`],
    );
  const needed = readMembers(ROOT).flatMap(({ manifest }) => libraries(manifest.dependencies));
  expect(new Set(libraries(readManifest(ROOT).dependencies))).toEqual(new Set(needed));
});

test("the top-level package has the version that the command prints", () => {
  const command = readMembers(ROOT).find(({ folder }) => folder === "cli");
  expect(readManifest(ROOT).version).toBe(command?.manifest.version);
});
