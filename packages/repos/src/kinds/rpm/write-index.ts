import { type Dep, Pool, type Solvable } from "@solvkit/core";
import { Chksum, gzipSync } from "@solvkit/io";
import { loadRpmFiles } from "@solvkit/readers/node";
import type { IndexedFile, IndexWriter } from "../index-writer.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

const NAMESPACE = "http://linux.duke.edu/metadata";
const LISTS = ["provides", "requires", "conflicts", "obsoletes", "recommends", "suggests", "supplements", "enhances"];
const FLAGS: Readonly<Record<string, string>> = { "<": "LT", "<=": "LE", "=": "EQ", ">=": "GE", ">": "GT" };
/** The files that `primary` lists by custom. */
const PRIMARY_FILE = /^\/etc\/|bin\/|^\/usr\/lib\/sendmail$/;

/** XML has no way to write most control characters. */
function escaped(value: string | number): string {
  const text = String(value).replace(/(?![\t\n\r])[\p{Cc}\ufffe\uffff]/gu, "");
  return text.replace(/[&<>"\r]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function element(name: string, attributes: Attributes, children: readonly string[] = []): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escaped(value)}"`,
  );
  return `<${name}${pairs.join("")}${children.length > 0 ? `>${children.join("")}</${name}>` : "/>"}\n`;
}

function text(name: string, value: string | number | undefined, attributes: Attributes = {}): string {
  return value ? element(name, attributes, [escaped(value)]) : "";
}

function versionOf(evr: string): Attributes {
  const [, epoch = "0", ver, rel] = /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/s.exec(evr) ?? [];
  return { epoch, ver, rel };
}

function entryOf(dep: Dep, pre?: 1): string {
  const { relation } = dep;
  const flags = relation && FLAGS[relation.operator];
  const parts = flags
    ? { name: String(relation.left), flags, ...versionOf(String(relation.right)) }
    : { name: String(dep) };
  return element("rpm:entry", { ...parts, pre });
}

function listOf(solvable: Solvable, list: string): string {
  const plain = solvable.lookupDeps(`solvable:${list}`, "plain").map((dep) => entryOf(dep));
  const early =
    list === "requires" ? solvable.lookupDeps("solvable:requires", "marked").map((dep) => entryOf(dep, 1)) : [];
  return plain.length + early.length > 0 ? element(`rpm:${list}`, {}, [...early, ...plain]) : "";
}

function primaryOf(solvable: Solvable, file: IndexedFile, required: ReadonlySet<string>): string {
  const str = (key: string): string | undefined => solvable.lookupStr(`solvable:${key}`);
  const build = solvable.lookupNum("solvable:buildtime") ?? 0;
  // dnf may not fetch the file lists, so every path that a package here needs is listed too.
  const paths = solvable.lookupFiles().filter((path) => PRIMARY_FILE.test(path) || required.has(path));
  return element("package", { type: "rpm" }, [
    text("name", solvable.name),
    text("arch", solvable.arch),
    element("version", versionOf(solvable.evr)),
    text("checksum", file.sha256, { type: "sha256", pkgid: "YES" }),
    ...["summary", "description", "packager", "url"].map((key) => text(key, str(key))),
    element("time", { file: build, build }),
    element("size", { package: file.size, installed: solvable.lookupNum("solvable:installsize") ?? 0 }),
    element("location", { href: file.location }),
    element("format", {}, [
      ...["license", "group", "buildhost"].map((key) => text(`rpm:${key}`, str(key))),
      text("rpm:vendor", solvable.vendor),
      text("rpm:sourcerpm", solvable.lookupSourcePackage()),
      ...LISTS.map((list) => listOf(solvable, list)),
      ...paths.map((path) => text("file", path)),
    ]),
  ]);
}

function fileListOf(solvable: Solvable, { sha256 }: IndexedFile): string {
  const { name, arch, evr } = solvable;
  const paths = solvable.lookupFiles().map((path) => text("file", path));
  return element("package", { pkgid: sha256, name, arch }, [element("version", versionOf(evr)), ...paths]);
}

function document(name: string, attributes: Attributes, children: readonly string[]): Buffer {
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${element(name, attributes, children)}`);
}

/** `repodata` with `primary` and `filelists`. */
export const RPM_INDEX: IndexWriter = {
  async contents(files) {
    const repo = new Pool({ dist: "rpm" }).addRepo("index");
    await loadRpmFiles(
      repo,
      files.map(({ path }) => path),
      { rpmlib: "drop" },
    );
    const solvables = repo.solvables();
    const required = new Set(
      solvables
        .flatMap((one) => one.lookupDeps("solvable:requires"))
        .flatMap((dep) => String(dep).match(/\/[^\s()]+/g) ?? []),
    );
    const packages = solvables.length;
    const parts = Object.entries({
      primary: document(
        "metadata",
        { xmlns: `${NAMESPACE}/common`, "xmlns:rpm": `${NAMESPACE}/rpm`, packages },
        solvables.map((one, at) => primaryOf(one, files[at], required)),
      ),
      filelists: document(
        "filelists",
        { xmlns: `${NAMESPACE}/filelists`, packages },
        solvables.map((one, at) => fileListOf(one, files[at])),
      ),
    }).map(([type, plain]) => ({ type, plain, packed: gzipSync(plain), href: `repodata/${type}.xml.gz` }));
    const time = solvables.reduce((newest, one) => Math.max(newest, one.lookupNum("solvable:buildtime") ?? 0), 1);
    const sum = (name: string, bytes: Uint8Array): string =>
      text(name, new Chksum("sha256").add(bytes).hex(), { type: "sha256" });
    const entries = parts.map(({ type, plain, packed, href }) =>
      element("data", { type }, [
        sum("checksum", packed),
        sum("open-checksum", plain),
        element("location", { href }),
        text("timestamp", time),
        text("size", packed.length),
        text("open-size", plain.length),
      ]),
    );
    const repomd = document("repomd", { xmlns: `${NAMESPACE}/repo` }, [text("revision", time), ...entries]);
    return { ...Object.fromEntries(parts.map(({ href, packed }) => [href, packed])), "repodata/repomd.xml": repomd };
  },
};
