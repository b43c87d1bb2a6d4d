import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { detectCompression, gzipSync, openUnpacked, prepareUnpack, readUnpacked } from "../index.js";
import { bytes, inPieces, joined, LONG, noise, SHORT, text } from "../testing/content.js";
import { SAMPLES } from "../testing/samples.js";
import { failureOf, scratch, scriptArguments } from "../testing/scratch.js";

const LONG_SAMPLES = {
  plain: bytes(LONG),
  gzip: gzipSync(LONG),
  xz: SAMPLES.xzLong,
  lzma: SAMPLES.lzmaLong,
  zstd: SAMPLES.zstdLong,
  bzip2: SAMPLES.bzip2Long,
  lz4: gunzipSync(SAMPLES.lz4LongInGzip),
};
const FORMATS = ["gzip", "xz", "lzma", "zstd", "bzip2", "lz4", "zchunk"] as const;

function saved(data: Uint8Array): string {
  const path = `${scratch()}/index.gz`;
  writeFileSync(path, data);
  return path;
}

describe.each(FORMATS)("%s", (format) => {
  const sample = SAMPLES[format];

  test("is told by content, not by name", async () => {
    const stream = await openUnpacked(saved(sample));
    expect([stream.compression, text(await stream.readAll())]).toEqual([format, SHORT]);
  });

  test("may arrive one byte at a time", async () => {
    expect(text(await readUnpacked(inPieces(sample, 1)))).toBe(SHORT);
  });

  test("is read synchronously once prepared", async () => {
    const read = await prepareUnpack(saved(sample));
    expect([text(read()), text(read())]).toEqual([SHORT, SHORT]);
  });

  test("is reported as cut off at any length", async () => {
    const failures = new Set<string>();
    for (let size = 4; size < sample.length; size++) {
      const cut = sample.subarray(0, size);
      failures.add(await failureOf(() => readUnpacked(cut, { name: "list" })));
      failures.add(await failureOf(await prepareUnpack(cut, { name: "list" })));
    }
    expect([...failures]).toEqual([`TRUNCATED_DATA: list: the ${format} data is cut off`]);
  });

  test.each(["<html>Not Found</html>", "\0\0\0\0 more text after zeros"])("refuses %j after its end", async (rest) => {
    const data = joined(sample, bytes(rest));
    expect(await failureOf(() => readUnpacked(data))).toMatch(/^DAMAGED_DATA/);
    expect(await failureOf(() => readUnpacked(inPieces(data, 1)))).toMatch(/^DAMAGED_DATA/);
    expect(await failureOf(await prepareUnpack(data))).toMatch(/^DAMAGED_DATA/);
  });

  test("is accepted at the size limit and refused past it", async () => {
    const maxSize = SHORT.length - 1;
    const refusal = `SIZE_LIMIT: the content is larger than the limit of ${maxSize} bytes`;
    expect(text(await readUnpacked(sample, { maxSize: SHORT.length }))).toBe(SHORT);
    expect(await failureOf(() => readUnpacked(sample, { maxSize }))).toBe(refusal);
    expect(await failureOf(await prepareUnpack(sample, { maxSize }))).toBe(refusal);
  });
});

test.each(["gzip", "xz", "zstd", "bzip2", "lz4"] as const)(
  "%s streams laid end to end are all read",
  async (format) => {
    const data = joined(SAMPLES[format], SAMPLES[format]);
    expect(text(await readUnpacked(data))).toBe(SHORT + SHORT);
    expect(text(await readUnpacked(inPieces(data, SAMPLES[format].length)))).toBe(SHORT + SHORT);
    expect(text((await prepareUnpack(data))())).toBe(SHORT + SHORT);
  },
);

test.each(["gzip", "xz"] as const)("%s may be padded with zeros", async (format) => {
  const data = joined(SAMPLES[format], new Uint8Array(64));
  for (const size of [1, 7, 4096]) expect(text(await readUnpacked(inPieces(data, size)))).toBe(SHORT);
});

test.each([
  "xzCrc32",
  "xzSha256",
  "xzUnchecked",
  "xzBlocks",
  "xzOddProperties",
  "zchunkDictionary",
  "zchunkUnpackedDigests",
] as const)("reads the variant %s", async (name) => {
  expect(text(await readUnpacked(SAMPLES[name]))).toBe(SHORT);
});

test("reads data that the packer stored as it was", async () => {
  expect(await readUnpacked(SAMPLES.xzNoise)).toEqual(noise(100));
  expect(await readUnpacked(SAMPLES.lz4Noise)).toEqual(noise(100));
  expect(text(await readUnpacked(gunzipSync(SAMPLES.zchunkStoredInGzip)))).toBe(SHORT);
});

test("reads lzma whose header declares the size", async () => {
  const sized = Buffer.from(SAMPLES.lzma);
  sized.writeBigUInt64LE(BigInt(SHORT.length), 5);
  expect(text(await readUnpacked(sized))).toBe(SHORT);
  sized.writeBigUInt64LE(BigInt(SHORT.length + 1), 5);
  expect(await failureOf(() => readUnpacked(sized))).toBe(
    "DAMAGED_DATA: the lzma data is damaged (the size is not the declared one)",
  );
});

test("passes over skippable frames", async () => {
  const skippable = Uint8Array.of(0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7);
  expect(text(await readUnpacked(joined(skippable, SAMPLES.zstd)))).toBe(SHORT);
  expect(text(await readUnpacked(joined(SAMPLES.lz4, skippable)))).toBe(SHORT);
});

test("empty content is empty in every format", async () => {
  const { xzEmpty, zstdEmpty, bzip2Empty, lz4Empty } = SAMPLES;
  for (const data of [bytes(""), gzipSync(""), xzEmpty, zstdEmpty, bzip2Empty, lz4Empty]) {
    expect(await readUnpacked(saved(data))).toEqual(new Uint8Array(0));
  }
});

test("names a feature that it lacks", async () => {
  expect(await failureOf(() => readUnpacked(SAMPLES.xzBranchFilter))).toBe(
    "UNSUPPORTED_FORMAT: xz data with a filter other than LZMA2 is not supported",
  );
});

test.each(["", "(", "BZh9 is a name\n", "]\n", "\0".repeat(20), "\0\0\0\0\x01\0\0\0\0\0\0\0a\x15\x06\0"])(
  "takes %j as plain",
  (start) => expect(detectCompression(bytes(start))).toBe("plain"),
);

describe.each(Object.entries(LONG_SAMPLES))("long %s data", (_, sample) => {
  test("comes in large chunks that the caller may keep", async () => {
    const chunks = [];
    for await (const chunk of await openUnpacked(saved(sample))) chunks.push(chunk);
    expect(chunks.map((chunk) => chunk.length)).toEqual([524288, 524288, LONG.length - 1048576]);
    expect(text(joined(...chunks)) === LONG).toBe(true);
  });

  test.each([5, 600_000])("is whole in borrowed chunks after a peek at %i bytes", async (size) => {
    const stream = await openUnpacked(saved(sample), { chunks: "borrowed" });
    expect(text(await stream.peek(size)) === LONG.slice(0, size)).toBe(true);
    let read = "";
    for await (const chunk of stream) {
      await new Promise((resolve) => setTimeout(resolve, 2));
      read += text(chunk);
    }
    expect(read === LONG).toBe(true);
  });

  test("can be read by two streams at once", async () => {
    const results = await Promise.all([readUnpacked(inPieces(sample, 5000)), readUnpacked(inPieces(sample, 7000))]);
    expect(results.map((result) => text(result) === LONG)).toEqual([true, true]);
  });

  test.runIf(existsSync("/proc/self/fd"))("leaves no file open when given up", async () => {
    const path = saved(sample);
    const before = readdirSync("/proc/self/fd");
    await (await openUnpacked(path)).close();
    for await (const _chunk of await openUnpacked(path)) break;
    await failureOf(() => readUnpacked(path, { maxSize: 10 }));
    expect(readdirSync("/proc/self/fd")).toEqual(before);
  });
});

test("stops taking from an endless source at the limit, and closes it", async () => {
  let closed = false;
  async function* endless() {
    try {
      for (;;) yield LONG_SAMPLES.gzip;
    } finally {
      closed = true;
    }
  }
  expect(await failureOf(() => readUnpacked(endless(), { maxSize: 2 ** 22, name: "feed" }))).toBe(
    "SIZE_LIMIT: feed: the content is larger than the limit of 4 MiB",
  );
  expect(closed).toBe(true);
});

test.each(["gzip", "xz", "plain"] as const)("passes on the failure of a %s source", async (format) => {
  async function* failing() {
    yield LONG_SAMPLES[format].subarray(0, 100);
    throw new Error("connection lost");
  }
  await expect(readUnpacked(failing())).rejects.toThrow(/^connection lost$/);
});

test("can be given up while the source is silent", async () => {
  async function* stalling() {
    yield SAMPLES.gzip;
    await new Promise(() => {});
  }
  let read = "";
  for await (const chunk of await openUnpacked(stalling())) {
    read += text(chunk);
    await new Promise((resolve) => setTimeout(resolve, 5));
    break;
  }
  expect(read).toBe(SHORT);
});

test("stops between chunks when aborted", async () => {
  const controller = new AbortController();
  const stream = await openUnpacked(LONG_SAMPLES.gzip, { signal: controller.signal });
  await stream.peek(1);
  controller.abort(new Error("enough"));
  await expect(stream.readAll()).rejects.toThrow("enough");
});

test("a stream that failed in a peek, or was read, does not pass for an empty one", async () => {
  const stream = await openUnpacked(SAMPLES.xz.subarray(0, 50));
  expect(await failureOf(() => stream.peek(1))).toBe("TRUNCATED_DATA: the xz data is cut off");
  expect(await failureOf(() => stream.readAll())).toBe("TRUNCATED_DATA: the xz data is cut off");
  expect(await failureOf(() => stream.readAll())).toBe("INVALID_ARGUMENT: the stream was already read or closed");
});

test("file errors are one line with the path", async () => {
  const directory = scratch();
  expect(await failureOf(() => openUnpacked(`${directory}/a\nb`))).toBe(
    `FILE_NOT_FOUND: ${directory}/a\\x0ab: no such file or directory`,
  );
  expect(await failureOf(() => openUnpacked(directory))).toBe(`IS_DIRECTORY: ${directory}: is a directory, not a file`);
});

test("a prepared read notices that the file has changed its format", async () => {
  const path = saved(bytes("plain"));
  const read = await prepareUnpack(path);
  writeFileSync(path, SAMPLES.xz);
  expect(await failureOf(read)).toBe(`FILE_ERROR: ${path}: was plain data when it was opened, and has changed since`);
});

test("importing the package loads no further part of Node.js", () => {
  const list = "console.log(process.moduleLoadList.filter((name) => /zlib|crypto$|child_process/.test(name)).join())";
  const run = (args: string[]) => execFileSync(process.execPath, args, { encoding: "utf8" });
  expect(run(scriptArguments(list))).toBe(run(["--input-type=module", "-e", list]));
});
