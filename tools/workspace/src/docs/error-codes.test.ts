import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readMembers } from "../manifests.js";
import { ROOT } from "../prepare.js";

const source = readMembers(ROOT)
  .flatMap(({ path }) =>
    readdirSync(join(path, "src"), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts") && !/\.test\.ts$|testing/.test(name))
      .map((name) => readFileSync(join(path, "src", name), "utf8")),
  )
  .join("\n");
const listed: string[] = readFileSync(join(ROOT, "docs/errors.md"), "utf8").match(/(?<=`)[A-Z_]{4,}(?=`)/g) ?? [];

test("the manual lists every error code that the source declares or throws", () => {
  const places = source.match(/ErrorCode =[^;]*|(?:Error|super)\(\s*"[A-Z_]+"/g) ?? [];
  const codes = new Set(places.flatMap((place) => place.match(/(?<=")[A-Z_]{4,}(?=")/g) ?? []));
  expect(codes).toContain("UNKNOWN_PACKAGE");
  expect([...codes].filter((code) => !listed.includes(code))).toEqual([]);
});

test("the manual lists no code that the source lacks", () => {
  expect(listed.filter((code) => !source.includes(`"${code}"`))).toEqual([]);
});
