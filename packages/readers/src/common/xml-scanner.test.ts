import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { refusalOf } from "../testing/attribute-dump.js";
import { Reporter } from "./load.js";
import { parseSmallXml } from "./small-xml.js";
import { xmlParser } from "./xml-elements.js";

/** The events of a document in which only elements called `text` have text. */
function scan(document, chunkSize = 4096) {
  const events = [];
  const parser = xmlParser(new Reporter({ file: "a.xml" }), ["root"], {
    open(name, attributes) {
      events.push([name, Object.fromEntries(attributes)]);
      return name === "text" ? "text" : "children";
    },
    close: (name, text) => events.push([`/${name}`, text]),
  });
  const bytes = Buffer.from(document);
  for (let at = 0; at < bytes.length; at += chunkSize) parser.write(bytes.subarray(at, at + chunkSize));
  parser.end();
  return events;
}

function eventsOfLibrary(document) {
  const options = { preserveOrder: true, ignoreAttributes: false, attributeNamePrefix: "", removeNSPrefix: true };
  const raw = { parseTagValue: false, trimValues: false, htmlEntities: true, ignorePiTags: true };
  const walk = (nodes) =>
    nodes.flatMap((node) => {
      const name = Object.keys(node).find((key) => key !== ":@");
      if (name === "#text") return [];
      const text = name === "text" ? node.text.map((child) => child["#text"]).join("") : "";
      return [[name, { ...node[":@"] }], ...walk(node[name]), [`/${name}`, text]];
    });
  return walk(new XMLParser({ ...options, ...raw }).parse(document).find((node) => node.root).root);
}

const joined = (...choices) => fc.array(fc.constantFrom(...choices), { maxLength: 6 }).map((parts) => parts.join(""));
const words = ["word", " ", "é", "😀", ">", "&amp;", "&lt;", "&quot;", "&apos;", "&#65;", "&#x20AC;", "/", "="];
const attribute = (name) =>
  fc.oneof(
    fc.constant(""),
    joined(...words, "'").map((value) => ` ${name}="${value}"`),
    joined(...words, '"').map((value) => `\n  ${name} = '${value}'`),
  );
const attributes = fc.tuple(attribute("one"), attribute("x:two"), fc.constantFrom("", " ")).map((all) => all.join(""));
const filler = joined("\n", "  ", "<!-- <a> & -->", "<?pi <b> ?>");
const text = joined(...words, "\n", "'", '"', "<![CDATA[<c> & ]] >]]>", "<!-- < -->");
const { element } = fc.letrec((tie) => ({
  element: fc.oneof(
    { maxDepth: 4 },
    fc.tuple(attributes, text).map(([own, content]) => `<text${own}>${content}</text>`),
    attributes.map((own) => `<empty${own}/>`),
    fc
      .tuple(
        fc.constantFrom("list", "x:list"),
        attributes,
        fc.array(fc.oneof(tie("element"), filler), { maxLength: 4 }),
      )
      .map(([name, own, children]) => `<${name}${own}>${children.join("")}</${name} >`),
  ),
}));

describe("the streaming XML scanner", () => {
  it("agrees with fast-xml-parser, however the input is cut into chunks", () => {
    const property = fc.property(fc.array(element, { maxLength: 5 }), fc.integer({ min: 1, max: 99 }), (all, size) => {
      const document = `<?xml version="1.0"?>${" ".repeat(512)}<root xmlns:x="urn:x">${all.join("\n")}</root>`;
      expect(scan(document, size)).toEqual(eventsOfLibrary(document));
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  it("has no limit on the length of a value", () => {
    const long = "x".repeat(3_000_000);
    expect(scan(`<root><text a="${long}">${long}</text></root>`)).toEqual([
      ["text", { a: long }],
      ["/text", long],
    ]);
  });

  it.each([
    ["<root>\n<a>\n</b></root>", "MALFORMED: a.xml:3: expected </a>"],
    ['<root>\n<a b="1\n2" c=3/></root>', "MALFORMED: a.xml:3: the tag <a> is damaged"],
    ['<root><a b="1/><c/></root>', "MALFORMED: a.xml:1: the tag <a> is damaged"],
    ["<root><text>1 < 2</text></root>", 'MALFORMED: a.xml:1: a "<" starts no tag; write it as "&lt;"'],
    ["<root><a></root>", "MALFORMED: a.xml:1: expected </a>"],
    ["<root/><root/>", "MALFORMED: a.xml:1: an element follows </root>"],
    ["<root/>\nmore", "MALFORMED: a.xml:2: text follows </root>"],
  ])("names the place of the damage in %j", (document, refusal) => {
    expect(refusalOf(() => scan(document))).toBe(refusal);
  });
});

describe.each([
  ["the scanner", (document) => scan(document).at(-1)[1]],
  ["the small-document reader", (document) => parseSmallXml(document, new Reporter({}), ["root"]).children[0].text],
])("%s", (_, firstText) => {
  const codeOf = (document) => refusalOf(() => firstText(document)).split(":")[0];

  it("expands the entities that a document declares", () => {
    expect(firstText('<!DOCTYPE root [<!ENTITY a "A&amp;"><!ENTITY b "&a;B">]><root><text>&b;</text></root>')).toBe(
      "A&B",
    );
  });

  it("sees a cut at every place", () => {
    const whole = '<?xml version="1.0"?><!-- c --><root><text a="b>c">d &amp; <![CDATA[<e>]]></text><f/></root>';
    const codes = Array.from({ length: whole.length - 1 }, (_, at) => codeOf(whole.slice(0, at + 1)));
    // What ends just after the declaration or the comment is an empty document.
    expect(codes.map((code, at) => `${at + 1} ${code}`).filter((line) => !line.endsWith("TRUNCATED"))).toEqual([
      "21 EMPTY_INPUT",
      "31 EMPTY_INPUT",
    ]);
  });

  it("refuses what it must not read", () => {
    const levels = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join("");
    const documents = {
      bomb: `<!DOCTYPE root [<!ENTITY e0 "ha">${levels}]><root><text>&e12;</text></root>`,
      loop: '<!DOCTYPE root [<!ENTITY e "&e;">]><root><text>&e;</text></root>',
      external: '<!DOCTYPE root [<!ENTITY e SYSTEM "secret.txt">]><root><text>&e;</text></root>',
      undeclared: "<root><text>&nbsp;</text></root>",
      noCharacter: "<root><text>&#0;</text></root>",
      deep: `<root>${"<a>".repeat(5000)}${"</a>".repeat(5000)}</root>`,
      html: "<!DOCTYPE html>\n<html lang=en><body>404<br></body></html>",
      json: '{"error": "not found"}',
      empty: "\n",
    };
    expect(Object.fromEntries(Object.entries(documents).map(([name, document]) => [name, codeOf(document)]))).toEqual({
      bomb: "LIMIT_EXCEEDED",
      loop: "LIMIT_EXCEEDED",
      external: "UNSUPPORTED",
      undeclared: "MALFORMED",
      noCharacter: "MALFORMED",
      deep: "LIMIT_EXCEEDED",
      html: "WRONG_FORMAT",
      json: "WRONG_FORMAT",
      empty: "EMPTY_INPUT",
    });
  });
});
