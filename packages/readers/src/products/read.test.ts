import { expect, it } from "vitest";
import { listening, newRepo } from "../rpm/testing/repos.js";
import { refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readProduct } from "./index.js";

const PRODUCT = `<product>
  <name>Desk</name><version>4</version><release>2</release><arch>x86_64</arch><vendor>Acme</vendor>
  <summary>Café desk</summary><summary lang="de">Tisch</summary>
  <description>
    For offices.
  </description>
  <register><target>desk-4</target><release>r</release><updates><repository repoid="u1"/></updates></register>
  <urls><url name="releasenotes">https://example.org/notes</url></urls>
</product>`;

function read(input, options = {}, policy = undefined) {
  const repo = newRepo(policy);
  readProduct(repo, input, options);
  return solvablesOf(repo)[0];
}

it.each([
  ["clean", PRODUCT],
  ["in declared Latin-1", Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${PRODUCT}`, "latin1")],
  ["with a prefix", PRODUCT.replace(/<(\/?)/g, "<$1p:")],
])("reads a product %s", (_, input) => {
  expect(read(input, { referenceFile: "desk.prod", installTime: 9.5, baseProduct: true })).toEqual({
    name: "product:Desk",
    evr: "4-2",
    arch: "x86_64",
    vendor: "Acme",
    provides: ["product:Desk = 4-2"],
    summary: "Café desk",
    "summary:de": "Tisch",
    description: "For offices.",
    installtime: 9,
    "product:regtarget": "desk-4",
    "product:regrelease": "r",
    "product:updates": [{ "product:updates:repoid": "u1" }],
    "product:url": ["https://example.org/notes"],
    "product:url:type": ["releasenotes"],
    "product:referencefile": "desk.prod",
    "product:type": "base",
  });
});

it("keeps the blanks around a text for libsolv", () => {
  expect(read(PRODUCT, {}, "libsolv").description).toBe("\n    For offices.\n  ");
});

it.each([
  ["", 0, []],
  ["86400", 86400, []],
  ["1970-01-03", 172800, []],
  ["1970-01-03 00:01:01", 172861, []],
  ["1970-01-03T01:00:00+01:00", 172800, []],
  ["soon", 0, ['the end of life "soon" is not a date']],
])("reads the end of life %j", (text, seconds, warnings) => {
  const options = listening();
  expect(read(`<product><name>a</name><endoflife>${text}</endoflife></product>`, options)["product:endoflife"]).toBe(
    seconds,
  );
  expect(options.warnings).toEqual(warnings);
});

it("refuses a product without a name", () => {
  expect(refusalOf(() => read("<product/>", { file: "a.prod" }))).toBe("MALFORMED: a.prod: the product has no <name>");
});
