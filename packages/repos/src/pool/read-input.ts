import { realpathSync } from "node:fs";
import { join } from "node:path";
import type { Distribution, Repo } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";
import { openUnpacked, readUnpacked } from "@solvkit/io";
import type { ReadOptions } from "@solvkit/readers";
import { type FileFormat, loadFile, loadProducts } from "@solvkit/readers/node";
import { NOT_METADATA } from "../config/local-source.js";
import { attempt } from "../file-access.js";
import { KINDS } from "../kinds/table.js";
import type { Context } from "../plan/context.js";
import type { IndexSpan, Input, StreamReader, WholeReader } from "../plan/plan.js";
import { isSlowToUnpack, UnpackAhead } from "./unpack-ahead.js";

type Options = ReadOptions & { readonly language?: string | undefined };
type Reader<Data> = (repo: Repo, data: Data, options: Options) => Promise<unknown>;

const rpmMd = () => import("@solvkit/readers/rpm-md");
const susetags = () => import("@solvkit/readers/susetags");

const STREAM_READERS: Readonly<Record<StreamReader, Reader<AsyncIterable<Uint8Array>>>> = {
  deb: async (...given) => (await import("@solvkit/readers/deb")).streamDebPackages(...given),
  "rpm-md": async (...given) => (await rpmMd()).streamRpmMd(...given),
  updateinfo: async (repo, chunks, options) =>
    (await rpmMd()).streamUpdateinfo(repo, chunks, { ...options, markRetracted: repo.pool.policy === "native" }),
  deltainfo: async (...given) => (await rpmMd()).streamDeltainfo(...given),
  susetags: async (...given) => (await susetags()).streamSusetags(...given),
  "susetags-extension": async (repo, chunks, options) =>
    (await susetags()).streamSusetags(repo, chunks, { ...options, extend: true }),
};

const WHOLE_READERS: Readonly<Record<WholeReader, Reader<Uint8Array>>> = {
  repomd: async (...given) => (await rpmMd()).readRepomd(...given),
  comps: async (...given) => (await rpmMd()).readComps(...given),
  modules: async (...given) => (await rpmMd()).readModules(...given),
  "susetags-content": async (...given) => (await susetags()).readSusetagsContent(...given),
};

const DETECTED_STREAMS: Partial<Record<FileFormat, StreamReader>> = {
  "deb-packages": "deb",
  "rpm-md-primary": "rpm-md",
};

function isStreamReader(reader: string): reader is StreamReader {
  return reader in STREAM_READERS;
}

async function readPackages(repo: Repo, { path, members = [] }: Input, options: Options, context: Context) {
  const files = members.map((member) => join(path, member));
  for (const file of files) context.disk.willRead(file);
  const readAll = KINDS[repo.pool.dist]?.readPackageFiles;
  if (readAll) await readAll(repo, files, { ...options, base: path });
  else for (const file of files) await loadFile(repo, file, { ...options, file });
}

async function readDetected(repo: Repo, path: string, options: Options, context: Context): Promise<void> {
  const { disk } = context;
  if (disk.isFolder(path)) disk.willReadTree(path, 4, NOT_METADATA);
  const source = await context.take(path, options.file ?? path);
  if (source.format === "rpmdb" && disk.isFile(path)) {
    for (const suffix of ["-wal", "-journal"]) disk.willRead(attempt(path, () => realpathSync(path)) + suffix);
  }
  await source.load(repo);
}

function optionsFor({ path, label = path, language }: Input, context: Context): Options {
  return { ...context.readOptions(label), language };
}

/** The reader to give the input's chunks to, if it is a large file that is better unpacked on another core. */
async function readerIfSlow({ reader, path, label = path }: Input, dist: Distribution, context: Context) {
  if (!(isStreamReader(reader) || reader === "detected") || !isSlowToUnpack(path)) return undefined;
  context.disk.willRead(path);
  if (reader !== "detected") return reader;
  const source = await context.open(path, label);
  return source.dist === dist ? DETECTED_STREAMS[source.format] : undefined;
}

/** Reads inputs into their repositories in order. Later ones are unpacked while earlier ones are parsed. */
export async function readInputs(steps: readonly (readonly [Repo, Input])[], context: Context): Promise<IndexSpan[]> {
  const spans: IndexSpan[] = [];
  const readers: (StreamReader | undefined)[] = [];
  for (const [repo, input] of steps) readers.push(await readerIfSlow(input, repo.pool.dist, context));
  const ahead = await UnpackAhead.start(steps.filter((_, at) => readers[at]).map(([, { path }]) => path));
  try {
    for (const [at, [repo, input]] of steps.entries()) {
      const reader = readers[at];
      const { solvables } = storeOf(repo.pool);
      const start = solvables.count;
      if (ahead === undefined || reader === undefined) await readInput(repo, input, context);
      else await STREAM_READERS[reader](repo, ahead.next(input.label ?? input.path), optionsFor(input, context));
      if (input.origin) spans.push({ origin: input.origin, start, end: solvables.count });
    }
    return spans;
  } finally {
    await ahead?.close();
  }
}

async function readInput(repo: Repo, input: Input, context: Context): Promise<void> {
  const { reader, path, label = path } = input;
  const { signal } = context.options;
  const options = optionsFor(input, context);
  context.disk.willRead(path);
  if (isStreamReader(reader)) {
    const stream = await openUnpacked(path, { name: label, signal, chunks: "borrowed" });
    await STREAM_READERS[reader](repo, stream, options).finally(() => stream.close());
  } else if (reader === "detected") await readDetected(repo, path, options, context);
  else if (reader === "pacman") await loadFile(repo, path, { ...options, format: "arch-sync" });
  else if (reader === "packages") await readPackages(repo, input, options, context);
  else if (reader === "products") await loadProducts(repo, "etc/products.d", { ...options, root: path });
  else await WHOLE_READERS[reader](repo, await readUnpacked(path, { name: label, signal }), options);
}
