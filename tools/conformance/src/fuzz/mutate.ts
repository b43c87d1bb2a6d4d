import type { Random } from "../harness/random.js";

/** Text that means something to one parser or another. */
const TOKENS = [
  ...["\n", "\n\n", "\r", "\0", " ", "\ufeff", "<", ">", "</", "/>", "&", "&#0;", "&#x110000;", "&makers;", "]]>"],
  ...["<![CDATA[", "<!--", "<?", '"', "'", "(", ")", "[", "]", "{", "|", ",", ":", "=", ">=", "~", "!", "%", "@", "-"],
  ...[
    " if ",
    " else ",
    " and ",
    " with ",
    "/",
    "..",
    "*a",
    "&a",
    "__proto__",
    "constructor",
    "-1",
    "1e999",
    "9".repeat(30),
  ],
].map((text) => Buffer.from(text));

/** Numbers at the edges of counts, sizes and offsets. */
const EDGES = [
  0, 1, 2, 0x7f, 0x80, 0xff, 0x100, 0xffff, 0x10000, 0xffffff, 0x1fffffff, 0x7fffffff, 0x80000000, 0xffffffff,
];

function spliced(bytes: Buffer, start: number, end: number, insert: Uint8Array): Buffer {
  return Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(end)]);
}

/** A place in the input. Databases are mostly padding, and headers come first, so those are favoured. */
function placeIn(bytes: Buffer, random: Random): number {
  if (random.chance(0.15)) return random.below(Math.min(bytes.length, 128));
  if (bytes.length > 16384 && random.chance(0.4)) return random.below(bytes.length >> 12) * 4096 + random.below(64);
  let at = random.below(bytes.length);
  for (let tries = 0; tries < 3 && bytes[at] === 0; tries++) at = random.below(bytes.length);
  return at;
}

/** Changes that keep every offset, so that a binary parser gets further. */
function overwrite(bytes: Buffer, at: number, random: Random): void {
  const kind = random.below(4);
  if (kind === 0) bytes[at] ^= 1 << random.below(8);
  else if (kind === 1) bytes[at] = random.below(256);
  else if (kind === 2) bytes[at] += random.between(-4, 4);
  else {
    const word = Buffer.alloc(4);
    word.writeUInt32BE(random.pick(EDGES));
    (random.chance(0.5) ? word : word.reverse()).copy(bytes, random.chance(0.7) ? at & ~3 : at);
  }
}

function reshape(bytes: Buffer, at: number, random: Random): Buffer {
  const end = Math.min(bytes.length, at + 1 + random.below(random.pick([4, 40, 400])));
  const lineStart = at === 0 ? 0 : bytes.lastIndexOf(10, at - 1) + 1;
  const lineEnd = bytes.indexOf(10, at) + 1 || bytes.length;
  const elsewhere = random.below(bytes.length);
  const repeated = (piece: Buffer): Buffer =>
    Buffer.alloc(Math.min(piece.length * random.pick([2, 50, 20_000]), 200_000), piece);
  const changes = [
    () => bytes.subarray(0, at),
    () => spliced(bytes, at, end, Buffer.alloc(0)),
    () => spliced(bytes, lineStart, lineEnd, Buffer.alloc(0)),
    () => spliced(bytes, elsewhere, elsewhere, bytes.subarray(at, end)),
    () => spliced(bytes, lineStart, lineStart, bytes.subarray(lineStart, lineEnd)),
    () => spliced(bytes, at, at, random.pick(TOKENS)),
    () => spliced(bytes, at, end, random.pick(TOKENS)),
    // Long runs bring out deep recursion and quadratic work.
    () => spliced(bytes, at, at, repeated(random.chance(0.5) ? random.pick(TOKENS) : bytes.subarray(at, end))),
  ];
  return random.pick(changes)();
}

/** A copy of `original` with one to four random changes. */
export function mutate(original: Uint8Array, random: Random): Uint8Array {
  let bytes: Buffer = Buffer.from(original);
  const reshapeChance = bytes.includes(0) ? 0.15 : 0.7;
  for (let left = random.pick([1, 1, 2, 4]); left > 0 && bytes.length > 0; left--) {
    const at = placeIn(bytes, random);
    if (random.chance(reshapeChance)) bytes = reshape(bytes, at, random);
    else overwrite(bytes, at, random);
  }
  return bytes;
}
