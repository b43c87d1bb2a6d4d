import { openUnpacked } from "@solvkit/io";
import type { Load } from "../common/load.js";
import { feedChunks, type PushParser } from "../common/push-parser.js";

/** Unpacks one of a load's files into a parser. */
export async function feedFile(load: Load, path: string, parserFor: (load: Load) => PushParser): Promise<void> {
  const { signal } = load.options;
  const parser = parserFor(load.forFile(path));
  await feedChunks(parser, await openUnpacked(path, { signal, chunks: "borrowed" }), signal);
}
