import { isAr, readAr, readTar, readUnpacked } from "@solvkit/io";
import { RepoError } from "../../errors.js";
import { readWhole } from "../../file-access.js";
import type { IndexedFile, IndexWriter } from "../index-writer.js";

const MAX_CONTROL_SIZE = 256 * 1024 ** 2;

/** What an index says of the file itself. A package must not say it for the index. */
const FILE_FIELDS = /^(Filename|Size|MD5sum|SHA\d+)\s*:/i;

async function controlOf(path: string): Promise<string> {
  const bytes = readWhole(path);
  const members = isAr(bytes) ? [...readAr(bytes, { name: path })] : [];
  const packed = members.find(({ name }) => name.startsWith("control.tar"));
  const archive = packed && (await readUnpacked(packed.data, { name: path, maxSize: MAX_CONTROL_SIZE }));
  const [entry] = archive ? readTar(archive, { name: path, filter: ({ name }) => /^(\.\/)?control$/.test(name) }) : [];
  if (entry === undefined) throw new RepoError("INVALID_SOURCE", path, "this is not a Debian package");
  return Buffer.from(entry.data).toString().trim();
}

async function stanzaOf({ path, location, size, sha256 }: IndexedFile): Promise<string> {
  const control = await controlOf(path);
  if (/\n\r?\n/.test(control))
    throw new RepoError("INVALID_SOURCE", path, "the control file must describe one package");
  const fields = control.split(/\n(?![ \t])/).filter((field) => !FILE_FIELDS.test(field));
  return [...fields, `Filename: ./${location}`, `Size: ${size}`, `SHA256: ${sha256}`, "", ""].join("\n");
}

/** A flat repository. Each stanza is the package's control file, so apt sees every field. */
export const DEB_INDEX: IndexWriter = {
  async contents(files) {
    const stanzas: string[] = [];
    for (const file of files) stanzas.push(await stanzaOf(file));
    return { Packages: stanzas.join("") };
  },
};
