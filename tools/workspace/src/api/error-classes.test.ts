import { join } from "node:path";
import { expect, test } from "vitest";
import { publicEntries, readMembers } from "../manifests.js";
import { ROOT } from "../prepare.js";

test("every exported class of errors is a SolvkitError", async () => {
  const { SolvkitError } = await import(join(ROOT, "packages/errors/dist/index.js"));
  const files = readMembers(ROOT).flatMap(({ path, manifest }) =>
    publicEntries(manifest).map(({ code }) => join(path, code)),
  );
  const exported = (await Promise.all(files.map((file) => import(file)))).flatMap(Object.values);
  const classes = [...new Set(exported)].filter((value) => value?.prototype instanceof Error);
  expect(classes.map(({ name }) => name)).toEqual(expect.arrayContaining(["IoError", "UrlException", "FetchError"]));
  expect(classes.filter(({ prototype }) => !(prototype instanceof SolvkitError))).toEqual([SolvkitError]);
});
