// Turns browser/ into the strings that every page embeds.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "rolldown";

const { output } = await build({ input: "browser/main.ts", write: false, output: { format: "iife", minify: true } });
const licence = readFileSync("node_modules/d3-hierarchy/LICENSE", "utf8");
const SCRIPT = `/* Includes d3-hierarchy.\n${licence}*/\n${output[0].code}`;
const STYLE = readFileSync("browser/style.css", "utf8").replace(/\s+/g, " ");
const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const POLICY = `default-src 'none'; img-src data:; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(STYLE)}`;

const lines = Object.entries({ SCRIPT, STYLE, POLICY }).map(
  ([name, text]) => `export const ${name} = ${JSON.stringify(text)};\n`,
);
mkdirSync("dist/bundle", { recursive: true });
writeFileSync("dist/bundle/assets.js", lines.join(""));
