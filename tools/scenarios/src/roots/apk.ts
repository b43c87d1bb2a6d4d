import { createHash } from "node:crypto";
import { itemsOf, labelOf, type Package } from "../scenario.js";
import { tarball } from "./tar.js";
import { fieldLines, type RootFiles, type RootWriter } from "./writer.js";

const WORLD = "etc/apk/world";

/** The names of `.PKGINFO`, with their letters in an index. A field may also be named by its letter. */
const LETTERS: Readonly<Record<string, string>> = {
  depends: "D",
  provides: "p",
  install_if: "i",
  provider_priority: "k",
  replaces: "r",
  origin: "o",
  checksum: "C",
  tag: "s",
};

function entry(pkg: Package): string {
  const given = Object.keys(pkg.fields).map((key) => [LETTERS[key] ?? key, itemsOf(pkg, key).join(" ")]);
  const checksum = `Q1${createHash("sha1").update(labelOf(pkg)).digest("base64")}`;
  const fields = { C: checksum, P: pkg.name, V: pkg.version, A: pkg.arch, S: "1", I: "1" };
  return `${fieldLines({ ...fields, ...Object.fromEntries(given) }, ":")}\n`;
}

function worldLine({ name, version, marks, fields }: Package): string {
  if (marks.includes("automatic")) return "";
  return `${name}${fields.tag ? `@${fields.tag}` : ""}${marks.includes("hold") ? `=${version}` : ""}\n`;
}

export const apkRoot: RootWriter = {
  marks: ["automatic", "hold"],
  files({ archs: [arch], repositories, installed, files: own }, root) {
    const lines = repositories.map(
      ({ name, attributes: { tag } }) => `${tag ? `@${tag} ` : ""}${root}/repos/${name}\n`,
    );
    const files: RootFiles = {
      "etc/apk/arch": `${arch}\n`,
      "etc/apk/repositories": lines.join(""),
      [WORLD]: WORLD in own ? "" : installed.map(worldLine).join(""),
      "lib/apk/db/installed": installed.map(entry).join(""),
    };
    for (const { name, packages } of repositories) {
      files[`repos/${name}/${arch}/APKINDEX.tar.gz`] = tarball({ APKINDEX: packages.map(entry).join("") });
    }
    return files;
  },
};
