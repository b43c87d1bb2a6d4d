import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../testing/folder.js";
import { brokenLinks, examplesIn } from "./markdown.js";

test("examples are the ts blocks that are not marked no-run", () => {
  const page = "# A\n```sh\nls\n```\n```ts\none();\n```\n```ts no-run\ntwo();\n```\n- b\n  ```ts\n  three();\n  ```\n";
  expect(examplesIn(page)).toEqual([
    { line: 6, code: "one();\n" },
    { line: 13, code: "  three();\n" },
  ]);
});

test("a link is broken if its file or its heading is missing", () => {
  const root = folderWith({
    "docs/b.md": "# The `--json` option\n## Use\n## Use\n```sh\n# comment\n```\n",
    "a.md": `# Top
[1](docs/b.md#the---json-option) [2](docs/b.md#use-1) [3](#top) [4](docs) [5](https://example.org/x) \`[6](code)\`
[\`7\`](gone.md) [8](docs/b.md#comment) [9](#bottom)

[10]: lost.md
`,
  });
  expect(brokenLinks(join(root, "a.md"))).toEqual(["gone.md", "docs/b.md#comment", "#bottom", "lost.md"]);
});
