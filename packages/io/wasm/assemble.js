// Assembles lzma.wat. Run as a program, it writes the result to src/formats/lzma-code.ts.
import { readFileSync, writeFileSync } from "node:fs";
import loadWabt from "wabt";

/** The module with its macros pasted in. Each form starts a line, and a macro may use those before it. */
function expand(source) {
  const macros = new Map();
  const paste = (text) => text.replace(/\(([\w-]+)\)/g, (use, name) => macros.get(name) ?? use);
  const forms = source.replace(/;;.*/g, "").split(/^(?=\()/m);
  for (const form of forms) {
    const [, name, body] = /^\(macro (\S+)(.*)\)\s*$/s.exec(form) ?? [];
    if (name) macros.set(name, paste(body));
  }
  return paste(forms.at(-1));
}

/** The binary module in base64. */
export async function assemble() {
  const text = expand(readFileSync(new URL("lzma.wat", import.meta.url), "utf8"));
  const module = (await loadWabt()).parseWat("lzma.wat", text);
  module.validate();
  return Buffer.from(module.toBinary({}).buffer).toString("base64");
}

if (process.argv[1] === import.meta.filename) {
  const heading = "/** wasm/lzma.wat in binary form, as base64. `npm run assemble` writes this file. */";
  const text = `${heading}\nexport const LZMA_CODE: string =\n  "${await assemble()}";\n`;
  writeFileSync(new URL("../src/formats/lzma-code.ts", import.meta.url), text);
}
