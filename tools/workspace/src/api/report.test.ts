import { expect, test } from "vitest";
import { readMembers } from "../manifests.js";
import { ROOT } from "../prepare.js";
import { folderWith } from "../testing/folder.js";
import { reportApis } from "./report.js";

function reportOf(entries: Record<string, string>) {
  const exports = Object.keys(entries).map((name) => [
    name === "index" ? "." : `./${name}`,
    { types: `./${name}.d.ts`, default: `./${name}.js` },
  ]);
  const root = folderWith({
    "packages/a/package.json": JSON.stringify({ name: "a", type: "module", exports: Object.fromEntries(exports) }),
    ...Object.fromEntries(Object.entries(entries).map(([name, text]) => [`packages/a/${name}.d.ts`, text])),
  });
  return reportApis(ROOT, readMembers(root))[0];
}

test("a report has every public subpath, and the tables behind its unions", () => {
  const { text, faults } = reportOf({
    index: `declare const SIZES: readonly ["cup", "pot"];
      /** How much to boil. */ export type Size = (typeof SIZES)[number];
      export {};`,
    node: `import type { Size } from "./index.js";
      /** Boils water. */ export declare function boil(size: Size): void;`,
    internal: "export declare function descale(): void;",
  });
  expect(faults).toEqual([]);
  expect(text).toMatchInlineSnapshot(`
    "# API of a

    Written by \`npm run api:update\`.

    - \`a\`: what is marked \`export\`
    - \`a/node\`: the namespace \`node_subpath\`

    \`\`\`ts
    function boil(size: Size): void;

    declare namespace node_subpath {
        export {
            boil
        }
    }
    export { node_subpath }

    export type Size = (typeof SIZES)[number];

    const SIZES: readonly ["cup", "pot"];
    \`\`\`
    "
  `);
});

test("an export without a doc comment and a type that cannot be imported are faults", () => {
  const { faults } = reportOf({
    index: `interface Lid { open: boolean }
      /** A kettle. */ export interface Kettle { lid: Lid }
      export declare abstract class Stove {}
      export {};`,
    node: "export declare const VOLTS = 230; export declare function boil(): void;",
  });
  expect(faults).toEqual([
    "Lid is in the public API, but is not exported",
    "boil has no doc comment",
    "Stove has no doc comment",
    "VOLTS has no doc comment",
  ]);
});
