import { bytes, joined } from "./content.js";

/** An ar archive of members given as name and content. */
export function arArchive(...members: [name: string, content: string][]): Uint8Array {
  const entries = members.map(([name, content]) => {
    const header = `${name.padEnd(16)}1000000000  0     0     100644  ${String(content.length).padEnd(10)}\`\n`;
    return header + content + "\n".repeat(content.length % 2);
  });
  return bytes(`!<arch>\n${entries.join("")}`);
}

/** One ustar entry with no end marker. `size` replaces the size field. */
export function tarEntry(name: string, content: string, { flag = "0", size = "" } = {}): Uint8Array {
  const header = Buffer.alloc(512);
  header.write(name, 0, "latin1");
  header.write("0000644", 100);
  header.write(size || content.length.toString(8).padStart(11, "0"), 124, "latin1");
  header.write(`        ${flag}`, 148);
  header.write("ustar\u000000", 257);
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte, 0)
      .toString(8)
      .padStart(6, "0")}\0`,
    148,
  );
  return joined(header, bytes(content), new Uint8Array(-content.length & 511));
}
