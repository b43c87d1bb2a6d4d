import { FileCheckException } from "@solvkit/fetcher";
import { Chksum } from "@solvkit/io";
import type { Fetched, Layout } from "../kinds/layout.js";
import { type Scope, verifyIndex } from "./verify-index.js";

/** Holds a repository on this machine to the signed index that its configuration demands. `parts` are the files in use. */
export async function verifyFolder(
  index: Fetched,
  parts: readonly Fetched[],
  layout: Layout,
  scope: Scope,
): Promise<void> {
  const { definition, context } = scope;
  const { disk } = context;
  const [place] = layout.indexes(definition, context).filter(({ path }) => path === index.listed.path);
  const beside = `${index.file}${place.signature}`;
  const signature = disk.isFile(beside) ? disk.read(beside) : undefined;
  if (signature === undefined && definition.signatures?.index !== "required") return;
  const { warning } = await verifyIndex(
    { layout, place, bytes: disk.read(index.file), signature, label: index.label },
    scope,
  );
  if (warning !== undefined) context.warn(warning);
  for (const {
    listed: { checksum },
    file,
  } of parts) {
    if (checksum === undefined || (await Chksum.ofFile(checksum.type, file)).hex() === checksum.hex) continue;
    throw new FileCheckException("CHECKSUM_MISMATCH", "it is not the file that the index lists", { source: file });
  }
}
