import { describe, expect, test } from "vitest";
import { type IniDialect, IniDocument } from "../index.js";
import { edited, problemsOf } from "../testing/edited.js";
import { nestedDialect } from "../testing/nested-dialect.js";

const dialect = (changes: Partial<IniDialect> = {}): IniDialect => ({ ...nestedDialect, ...changes });
const parse = (text: string, changes?: Partial<IniDialect>) => new IniDocument(text, { dialect: dialect(changes) });

describe("sections", () => {
  test("those with an end nest, and the others close when the next begins", () => {
    expect(parse("<a>\n b { x=1; y=2; }\n [c]\n x=3;\n [d]\n</a>\nx=4;").toObject()).toEqual({
      a: { b: { x: "1", y: "2" }, c: { x: "3" }, d: {} },
      x: "4",
    });
  });

  test.each([
    ["its name", "<a>\n<b>\n</a>\nx=1;", { a: { b: {} }, x: "1" }],
    ["its descriptor", "a {\n<b>\n}\nx=1;", { a: { b: {} }, x: "1" }],
    ["any kind", "<a>\n<b>\n}\nx=1;\n</a>", { a: { b: {}, x: "1" } }],
  ])("an end closes the innermost section of %s", (_, text, object) => {
    expect(parse(text).toObject()).toEqual(object);
  });

  test("stray ends, missing ends and forbidden places are bad lines", () => {
    expect(problemsOf("}\nx=1;\n<a>\nb { }\nx=1; ?", dialect({ globalValues: false, noNestedSections: true }))).toEqual(
      [
        "1: this ends a section, but none is open",
        '2: "x" is outside any section',
        '3: section "a" never ends',
        '4: section "b" is inside another',
        "5: unexpected text after the value",
      ],
    );
    expect(() => parse("<a>\n".repeat(101))).toThrow("line 101: sections nest deeper than the limit of 100");
  });

  test("new items use the first descriptor and the indent", () => {
    const text = edited("", (it) => it.assign({ a: { b: { x: "1" }, y: "p;q" }, z: "2" }), dialect());
    expect(text).toBe('<a>\n  <b>\n    x = 1;\n  </b>\n  y = "p;q"\n</a>\nz = 2;\n');
  });

  test("items that share a line are edited in place", () => {
    const edit = (it: IniDocument) => it.assign({ a: { x: "9", y: null }, z: null });
    expect(edited("a { x=1; y=2; } z=3;\nk=4;\n", edit, dialect())).toBe("a { x=9; }\nk=4;\n");
  });

  test("a comment before the end stays there", () => {
    const document = parse("<a>\n# final\n</a>\n");
    document.addSection("a").setValue("x", "1");
    expect([`${document}`, document.getSection("a")?.getFinalComment()]).toEqual([
      "<a>\n  x = 1;\n# final\n</a>\n",
      "# final",
    ]);
  });
});

describe("values over several lines", () => {
  const text = 'k = "one // first\n# aside\n two\nthree" // last\n';

  test("pieces are joined, without the comments among them", () => {
    expect(parse(text).getValue("k")).toBe("one \n two\nthree");
    expect(parse(text, { joinMultiline: true }).getValue("k")).toBe("one  twothree");
  });

  test("an edit keeps those comments", () => {
    expect(edited(text, (it) => it.setValue("k", "a\nb"), dialect())).toBe('// first\n# aside\nk = "a\nb" // last\n');
  });

  test("one that never ends is a bad line", () => {
    expect(problemsOf('x=1;\nk = "one\ntwo\n', dialect())).toEqual(['2: the value of "k" never ends']);
  });

  test("a final backslash joins lines and stays", () => {
    expect(parse("k = a\\\r\n b;\r\n", { lineCanContinue: true }).getValue("k")).toBe("a\\\n b");
  });
});

describe("options", () => {
  test.each([
    ["lower", { main: { key: "2" } }],
    ["upper", { MAIN: { KEY: "2" } }],
    ["capitalized", { Main: { Key: "2" } }],
  ] as const)("names in %s case match in any case and stay as written", (nameCase, object) => {
    const document = parse("[mAIn]\nkEY=1;\n", { nameCase });
    document.getSection("MaiN")?.setValue("KeY", "2");
    expect([document.toObject(), `${document}`]).toEqual([object, "[mAIn]\nkEY=2;\n"]);
  });

  test("patterns ignore case only when told to", () => {
    const changes = { entries: [{ pattern: "set ([a-z]+) (.*)", template: "set %s %s" }] };
    expect(parse("SET Ab c", { ...changes, ignoreCaseInPatterns: true }).toObject()).toEqual({ Ab: "c" });
    expect(() => parse("SET Ab c", { ...changes, nameCase: "lower" })).toThrow("line 1: not a section");
  });

  test("with commentsLast a value may hold the marker", () => {
    const text = 'k = "http://h" // note';
    expect(parse(text, { commentsLast: true }).getEntries()).toMatchObject([
      { value: "http://h", inlineComment: "// note" },
    ]);
    expect(() => parse(text)).toThrow("never ends");
  });

  test("with repeatNames the first value and the last section are used", () => {
    const document = parse("k=1;\nz=0;\nk=2;\n[s]\nx=1;\n[s]\nx=2;\n", { repeatNames: true });
    expect([document.getValue("k"), document.getSection("s")?.getValue("x")]).toEqual(["1", "2"]);
    expect(document.toObject()).toEqual({ k: ["1", "2"], z: "0", s: [{ x: "1" }, { x: "2" }] });
    document.addValue("k", "3");
    expect(document.getValues("k")).toEqual(["1", "2", "3"]);
    document.setValue("k", "9");
    document.addSection("s");
    expect(document.getSections()).toHaveLength(3);
    document.deleteSection("s");
    expect(`${document}`).toBe("k=9;\nz=0;\n\n");
  });

  test("final blank lines can be dropped from an edited file", () => {
    const drop = dialect({ finalBlankLines: "drop" });
    expect([edited("k=1;\n\n", () => {}, drop), edited("k=1;\n\n", (it) => it.setValue("k", "2"), drop)]).toEqual([
      "k=1;\n\n",
      "k=2;\n",
    ]);
  });

  test.each([
    ["(", "Bad pattern ("],
    ["([[:word:]])", "there is no class [:word:]"],
    ["k=v", "must capture 1 group(s)"],
  ])("the pattern %s is refused", (pattern, message) => {
    expect(() => parse("", { entries: [{ pattern, template: "" }] })).toThrow(message);
  });
});
