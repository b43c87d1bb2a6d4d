import { hasMagic } from "../common/binary.js";
import { HEADER_MAGIC, LEAD_MAGIC } from "../rpm/magic.js";
import { layoutOf } from "../rpmdb/magic.js";
import type { FileHead, FolderRow, FormatRow } from "./format-row.js";
import { loadMdkRepository, loadProducts, loadRpmdb, loadSusetagsRepository } from "./rpm-loaders.js";
import { RPMDB_FILES } from "./rpmdb-places.js";

/** The first byte of a key packet, with each way to state its length. */
const KEY_PACKET_STARTS = [0x98, 0x99, 0x9a, 0xc6];

function isKeyring({ bytes, text }: FileHead): boolean {
  const hasVersion = bytes.subarray(2, 7).some((byte) => byte >= 2 && byte <= 6);
  return (KEY_PACKET_STARTS.includes(bytes[0]) && hasVersion) || isArmored(text);
}

function isArmored(text: string): boolean {
  const begin = text.indexOf("-----BEGIN PGP PUBLIC KEY BLOCK-----");
  // An apt source may hold a key too, in the indented lines of a field.
  return begin >= 0 && (text[begin - 1] === "\n" || text.slice(0, begin).trim() === "");
}

/** The first line that is neither empty nor a comment. */
function firstLine({ text }: FileHead): string {
  return /^[ \t]*([^#\s].*)/m.exec(text)?.[1] ?? "";
}

/** `packages.de`, `packages.DU` and `packages.FL` look like `packages`, so only their names tell them from it. */
const SUSETAGS_EXTENSION = /(?:^|[\\/])packages\.(?!gz$|xz$)(?:DU|FL|([a-z]{2}(?:_[A-Z]{2})?))(?:\.\w+)?$/;

/** The files of the rpm family other than rpm-md: packages, databases, keys, susetags, products and Mageia's. */
export const RPM_FILES = [
  {
    format: "rpm",
    dist: "rpm",
    matches: ({ bytes }) => hasMagic(bytes, LEAD_MAGIC),
    load: async (repo, file, options) => (await import("./rpm-files.js")).loadOpenRpm(repo, file, options),
  },
  {
    format: "rpm-header",
    dist: "rpm",
    matches: ({ bytes }) => hasMagic(bytes, HEADER_MAGIC),
    load: async (repo, { stream }, options) =>
      (await import("../rpm/read.js")).readRpmHeader(repo, await stream.readAll(), options),
  },
  {
    format: "rpmdb",
    dist: "rpm",
    matches: ({ bytes }) => layoutOf(bytes) !== undefined,
    load: async (repo, file, options) => (await import("./rpmdb-files.js")).loadOpenRpmdb(repo, file, options),
  },
  {
    format: "pubkey",
    dist: undefined,
    matches: isKeyring,
    load: async (repo, { path, stream }, options) =>
      (await import("../pubkey/read.js")).readPubkeys(repo, await stream.readAll(), { ...options, location: path }),
  },
  {
    format: "product",
    dist: "rpm",
    matches: ({ xmlRoot }) => xmlRoot === "product",
    load: async (repo, { stream }, options) =>
      (await import("../products/read.js")).readProduct(repo, await stream.readAll(), options),
  },
  {
    format: "mdk-media-info",
    dist: "rpm",
    matches: ({ xmlRoot }) => xmlRoot === "media_info",
    load: async (repo, { stream }, options) =>
      (await import("../mdk/media-info.js")).streamMediaInfo(repo, stream, options),
  },
  {
    format: "mdk-synthesis",
    dist: "rpm",
    matches: (head) => /^@[a-z]+@/i.test(firstLine(head)),
    load: async (repo, { stream }, options) =>
      (await import("../mdk/synthesis.js")).streamSynthesis(repo, stream, options),
  },
  {
    format: "susetags",
    dist: "rpm",
    matches: (head) => /^=(Ver|Pkg|Pat|Dlt|Lan):/i.test(firstLine(head)),
    async load(repo, { path, stream }, options) {
      const extension = SUSETAGS_EXTENSION.exec(path);
      const language = extension?.[1] === "en" && repo.pool.policy === "native" ? undefined : extension?.[1];
      const { streamSusetags } = await import("../susetags/packages.js");
      return streamSusetags(repo, stream, { ...options, extend: extension !== null, language });
    },
  },
  {
    format: "susetags-content",
    dist: "rpm",
    matches: (head) =>
      /^\w+[ \t]/.test(firstLine(head)) && /^(CONTENTSTYLE|PRODUCT|DESCRDIR|DATADIR)[ \t]/im.test(head.text),
    load: async (repo, { stream }, options) =>
      (await import("../susetags/content.js")).readSusetagsContent(repo, await stream.readAll(), options),
  },
] as const satisfies readonly FormatRow[];

/** The folders of the same family. */
export const RPM_FOLDERS = [
  {
    format: "rpmdb",
    dist: "rpm",
    matches: async (path, names) =>
      RPMDB_FILES.some((name) => names.includes(name)) && (await import("./rpmdb-files.js")).holdsRpmdb(path),
    load: loadRpmdb,
  },
  {
    format: "susetags",
    dist: "rpm",
    matches: async (path, names) =>
      names.some((name) => /^(content$|suse$|packages)/.test(name)) &&
      (await import("./susetags-files.js")).holdsSusetags(path),
    load: loadSusetagsRepository,
  },
  {
    format: "mdk",
    dist: "rpm",
    matches: (_, names) => names.some((name) => name === "media_info" || name.startsWith("synthesis.hdlist")),
    load: loadMdkRepository,
  },
  {
    format: "products",
    dist: "rpm",
    matches: (_, names) => names.some((name) => name.endsWith(".prod")),
    load: loadProducts,
  },
  {
    format: "rpm",
    dist: "rpm",
    matches: (_, names) => names.some((name) => name.endsWith(".rpm")),
    load: async (repo, path, options) => (await import("./rpm-files.js")).loadRpmFolder(repo, path, options),
  },
] as const satisfies readonly FolderRow[];
