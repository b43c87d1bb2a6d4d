import fc from "fast-check";
import { expect, test } from "vitest";
import { IniDocument, iniDialect, pacmanDialect, repoDialect, sysconfigDialect } from "./index.js";
import { nestedDialect } from "./testing/nested-dialect.js";

const options = { seed: 6, numRuns: 400 };
const dialects = Object.entries({ iniDialect, repoDialect, pacmanDialect, sysconfigDialect, nestedDialect });
const piece = fc.constantFrom(
  ..."ab=\"'#; \t\n\n\r\\$[]{}é",
  "\r\n",
  "[s]\n",
  "a=1;\n",
  "b=",
  "baseurl=",
  "<s>",
  "</s>",
  "//",
);
const soup = fc.string({ unit: piece, maxLength: 30, size: "max" });
const word = fc.string({ unit: piece, maxLength: 3 });

test.each(dialects)("%s gives any text back byte for byte", (_, dialect) => {
  const saved = fc
    .tuple(soup, fc.constantFrom("utf8", "latin1", "utf16le"))
    .map(([text, encoding]) => Buffer.from(encoding === "utf16le" ? `\ufeff${text}` : text, encoding));
  const property = fc.property(saved, (bytes) => {
    expect(Buffer.from(new IniDocument(bytes, { dialect, badLines: "keep" }).toBytes())).toEqual(bytes);
  });
  fc.assert(property, options);
});

test.each(dialects)("in %s an edit changes its one key for the next reader, or is refused", (_, dialect) => {
  const key = fc.oneof(fc.constantFrom("a", "b", "baseurl"), word).filter((it) => it !== "s");
  let made = 0;
  const property = fc.property(
    fc.oneof(
      soup,
      soup.map((it) => `[s]\n${it}`),
    ),
    key,
    fc.option(word),
    (text, name, value) => {
      const open = (source: string) => new IniDocument(source, { dialect, badLines: "keep" });
      const inner = (document: IniDocument) => document.getSection("s") ?? document;
      const values = (document: IniDocument) =>
        new Map(
          inner(document)
            .getKeys()
            .map((it) => [it, inner(document).getValue(it)]),
        );
      const document = open(text);
      const expected = values(document);
      try {
        if (value === null) inner(document).deleteEntry(name);
        else inner(document).setValue(name, value);
      } catch (error) {
        expect([(error as { code: string }).code, `${document}`]).toEqual(["INI_BAD_EDIT", text]);
        return;
      }
      if (value === null) expected.delete(name);
      else expected.set(name, value);
      const reread = open(`${document}`);
      expect([values(reread), reread.problems.length]).toEqual([expected, open(text).problems.length]);
      if (`${document}` !== text) made++;
    },
  );
  fc.assert(property, options);
  expect(made).toBeGreaterThan(20);
});

test("any data survives the default dialect", () => {
  const name = fc.stringMatching(/^[a-z][\w.-]{0,5}$/);
  const value = fc.oneof(soup, fc.string({ unit: "grapheme" })).map((it) => it.replace(/\r+\n|\0/g, ""));
  const data = fc.dictionary(name, fc.dictionary(name, value, { maxKeys: 4 }), { maxKeys: 3 });
  const property = fc.property(data, (object) => {
    const document = new IniDocument();
    document.assign(object);
    expect(new IniDocument(document.toBytes()).toObject()).toEqual(object);
  });
  fc.assert(property, options);
});
