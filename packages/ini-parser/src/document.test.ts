import { describe, expect, test } from "vitest";
import { IniDocument } from "./index.js";
import { edited, problemsOf } from "./testing/edited.js";

describe("reading", () => {
  test.each([
    ["k=v", "v"],
    ["  k  =  two words  ", "two words"],
    ["k=", ""],
    ["k\u00a0=\u00a0v", "v"],
    ["k = true", "true"],
    ["k = a=b;c#d F# e", "a=b;c#d F# e"],
    ["k = #fff", "#fff"],
    ["k = v ; why", "v"],
    ["k = # why", ""],
    ['k = "a ; b" # why', "a ; b"],
    ["k = ' 7 '", " 7 "],
    ['k = "D:\\new"', "D:\\new"],
    ['k = "say ""hi"""', 'say "hi"'],
    ['k = "one\r\n# two"\r\n', "one\n# two"],
    ['k = "/bin/a b" --flag', '"/bin/a b" --flag'],
  ])("%j has the value %j", (text, value) => {
    expect(new IniDocument(text).toObject()).toEqual({ k: value });
  });

  test("the last key wins and takes its place, and repeated sections merge", () => {
    const document = new IniDocument("[v1.2]\na=1\nb=2\n  [ other ] ; note\n[v1.2]\na=3\n");
    expect(JSON.stringify(document.toObject())).toBe('{"v1.2":{"b":"2","a":"3"},"other":{}}');
    expect(document.getSections().map(({ name, line }) => [name, line])).toEqual([
      ["v1.2", 1],
      ["other", 4],
    ]);
  });

  test("keys and sections are selected by pattern, and values have defaults", () => {
    const document = new IniDocument("a1=x\nb=\na2=z\n[s1]\n[t]\n");
    expect([document.getKeys("^a[[:digit:]]"), document.getSectionNames(/\d/g)]).toEqual([["a1", "a2"], ["s1"]]);
    expect([document.getValue("b", "d"), document.getValue("c", "d"), document.getValue("c")]).toEqual([
      "",
      "d",
      undefined,
    ]);
    expect([document.has("b"), document.has("c"), document.getSection("u")]).toEqual([true, false, undefined]);
  });

  test("comments belong to what follows them", () => {
    const document = new IniDocument("; about s\n[s]\n\n# one\n  # two\nk = v ; beside\n\n# last\n");
    const section = document.getSection("s");
    expect(section?.getEntries()).toEqual([
      { key: "k", value: "v", line: 6, comment: "# one\n  # two", inlineComment: "; beside" },
    ]);
    expect([section?.getComment(), section?.getComment("k"), document.getFinalComment()]).toEqual([
      "; about s",
      "# one\n  # two",
      "# last",
    ]);
  });

  test("__proto__ is an ordinary name", () => {
    expect(JSON.stringify(new IniDocument("[__proto__]\nx=1").toObject())).toBe('{"__proto__":{"x":"1"}}');
  });
});

describe("bad lines", () => {
  const text = 'a="1\n2"\nstray\n[s] x\nb="open\nc=3\n';

  test("the first one fails the file, with its place", () => {
    expect(() => new IniDocument(text, { file: "app.ini" })).toThrow(
      expect.objectContaining({
        code: "INI_SYNTAX",
        line: 3,
        message: "app.ini:3: not a section, an entry or a comment",
      }),
    );
  });

  test("on request all are listed, and survive an edit", () => {
    expect(problemsOf(text)).toEqual([
      "3: not a section, an entry or a comment",
      "4: not a section, an entry or a comment",
      '5: the value of "b" has no closing quote',
    ]);
    const document = new IniDocument(text, { badLines: "keep" });
    document.setValue("c", "4");
    expect(document.toString()).toBe(text.replace("3", "4"));
  });
});

describe("edits", () => {
  test("a value cannot close a quote that a bad line left open", () => {
    const document = new IniDocument('a="open\nb=1\nc=1\nd=1\n', { badLines: "keep" });
    expect(() => document.setValue("d", 'x"')).toThrow("would not read it back");
  });

  test.each<[string, string, (document: IniDocument) => unknown, string]>([
    [
      "a value keeps its spacing and comment",
      "  k\t=  1  ; why\nz=1",
      (it) => it.setValue("k", "2"),
      "  k\t=  2  ; why\nz=1",
    ],
    ["an empty value keeps its comment", "k = ; why\n", (it) => it.setValue("k", "2"), "k = 2 ; why\n"],
    ["quotes stay", 'k="1"\n', (it) => it.setValue("k", "2"), 'k="2"\n'],
    ["a value cannot add lines", "k=1\r\n", (it) => it.setValue("k", '"\n[s]'), 'k="""\r\n[s]"\r\n'],
    ["only the entry that counts changes", "k=1\nk=2\n", (it) => it.setValue("k", "3"), "k=1\nk=3\n"],
    [
      "a new key ends its section",
      "[a]\n\tx=1\n\n# b\n[b]\n",
      (it) => it.getSection("a")?.setValue("y", "2"),
      "[a]\n\tx=1\n\ty = 2\n\n# b\n[b]\n",
    ],
    ["a global key precedes the sections", "# a\n[a]\n", (it) => it.setValue("k", "1"), "k = 1\n# a\n[a]\n"],
    ["a last line gets its line end", "# top\r\n# more", (it) => it.setValue("k", "1"), "# top\r\n# more\r\nk = 1\r\n"],
    ["a new section goes last", "[a]\n#x=1\n", (it) => it.addSection("b").setValue("k", ""), "[a]\n#x=1\n\n[b]\nk =\n"],
    ["a present section is not added", "[a]\n", (it) => it.addSection("a"), "[a]\n"],
    ["deleting takes every repeat", "# c\nk=1\nz=1\nk=2 ; d", (it) => it.deleteEntry("k"), "# c\nz=1\n"],
    ["the comment can go too", "z=1\n\n# c\nk=1\n", (it) => it.deleteEntry("k", { withComment: true }), "z=1\n\n"],
    [
      "a section leaves the next one's comment",
      "[a]\n# x\nx=1\n# b\n[b]\n[a]\ny=1\n",
      (it) => it.deleteSection("a"),
      "# b\n[b]\n",
    ],
    ["a comment is replaced", "z=1\n\n# old\nk=1\n", (it) => it.setComment("; a\n; b", "k"), "z=1\n\n; a\n; b\nk=1\n"],
    ["a comment is removed", "# old\n[s]\n", (it) => it.getSection("s")?.setComment(""), "[s]\n"],
    [
      "data is merged in",
      "old=1\n[s]\nk=1 ; c\n",
      (it) => it.assign({ old: null, s: { k: 2, on: true } }),
      "[s]\nk=2 ; c\non = true\n",
    ],
  ])("%s", (_, before, edit, after) => {
    expect(edited(before, edit)).toBe(after);
  });

  test.each<[string, (document: IniDocument) => unknown]>([
    ["a key with an equals sign", (it) => it.setValue("a=b", "1")],
    ["a key that is a comment", (it) => it.setValue("#a", "1")],
    ["a NUL", (it) => it.setValue("k", "\0")],
    ["a value that is no string", (it) => it.setValue("k", undefined as never)],
    ["a section name with a line break", (it) => it.addSection("a]\n[b")],
    ["a section in a section", (it) => it.getSection("s")?.addSection("t")],
    ["a comment without a marker", (it) => it.setComment("# a\nx=1", "k")],
    ["a comment on nothing", (it) => it.setComment("# a", "absent")],
    ["a repeat", (it) => it.addValue("k", "2")],
    ["data that fails half way", (it) => it.assign({ k: "2", s: { t: { u: "1" } } })],
  ])("%s is refused and changes nothing", (_, edit) => {
    const document = new IniDocument("k=1\n[s]\n");
    expect(() => edit(document)).toThrow(expect.objectContaining({ code: "INI_BAD_EDIT" }));
    expect(document.toString()).toBe("k=1\n[s]\n");
  });

  test("a deleted section is empty and takes no edits", () => {
    const document = new IniDocument("[s]\nk=1\n");
    const section = document.addSection("s");
    expect([document.deleteSection("s"), document.deleteSection("s"), section.getKeys()]).toEqual([true, false, []]);
    expect(() => section.setValue("k", "2")).toThrow('section "s" is not in the file');
  });
});

describe("encodings", () => {
  const utf16be = (text: string) => Buffer.from(text, "utf16le").swap16();

  test.each<[string, string, (text: string) => Buffer]>([
    ["UTF-8", "utf-8", (text) => Buffer.from(text)],
    ["marked UTF-8", "utf-8", (text) => Buffer.from(`\ufeff${text}`)],
    ["marked UTF-16LE", "utf-16le", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["marked UTF-16BE", "utf-16be", (text) => utf16be(`\ufeff${text}`)],
    ["bare UTF-16LE", "utf-16le", (text) => Buffer.from(text, "utf16le")],
    ["bare UTF-16BE", "utf-16be", utf16be],
    ["Latin-1", "latin1", (text) => Buffer.from(text.replace("€", "\x80"), "latin1")],
    ["CRLF", "utf-8", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR", "utf-8", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ])("%s is read, and kept by an edit", (_, encoding, save) => {
    const document = new IniDocument(save("[café]\nk = 5 €\n"));
    expect([document.encoding, document.toObject()]).toEqual([encoding, { café: { k: "5 €" } }]);
    document.getSection("café")?.setValue("n", "ü");
    expect(Buffer.from(document.toBytes())).toEqual(save("[café]\nk = 5 €\nn = ü\n"));
  });

  test("Latin-1 must be converted before it takes other characters", () => {
    const document = new IniDocument(Buffer.from("k=é\n", "latin1"));
    expect(() => document.setValue("n", "ж")).toThrow('call setEncoding("utf-8") first');
    document.setEncoding("utf-8");
    document.setValue("n", "ж");
    expect(Buffer.from(document.toBytes()).toString()).toBe("k=é\nn = ж\n");
  });

  test("mixed encodings need a choice", () => {
    const bytes = Buffer.concat([Buffer.from("a=é\n"), Buffer.from("b=é\n", "latin1")]);
    expect(() => new IniDocument(bytes)).toThrow("line 2: not UTF-8, although line 1 has UTF-8 text");
    expect(() => new IniDocument(Buffer.concat([Buffer.from("a=é"), Buffer.of(0xeb)]))).toThrow("line 1: not UTF-8");
    expect(new IniDocument(bytes, { encoding: "latin1" }).getValue("b")).toBe("é");
  });

  test("binary and huge input are refused", () => {
    expect(() => new IniDocument("a=1\nb=\0")).toThrow("line 2: holds a NUL");
    expect(() => new IniDocument(new Uint8Array(2 ** 24 + 1))).toThrow("larger than the limit of 16 MiB");
  });
});
