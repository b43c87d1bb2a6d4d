import { createHash } from "node:crypto";
import { type Fields, labelOf, type Package } from "../../scenario.js";
import { DEPENDENCY_FIELDS, type Dependency, dependenciesOf, detailsOf, versionParts } from "./dependencies.js";

const SCHEMAS = "http://linux.duke.edu/metadata";
const FLAGS: Readonly<Record<string, string>> = { "<": "LT", ">": "GT", "=": "EQ", "<=": "LE", ">=": "GE" };
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** The files that the primary list has too. */
const PRIMARY_FILE = /^\/etc\/|bin\//;

function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function escaped(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function versionAttributes(text: string): string {
  const { epoch = "0", version, release } = versionParts(escaped(text));
  return `epoch="${epoch}" ver="${version}"${release === undefined ? "" : ` rel="${release}"`}`;
}

function entry({ name, operator, version = "" }: Dependency): string {
  const range = operator ? ` flags="${FLAGS[operator]}" ${versionAttributes(version)}` : "";
  return `<rpm:entry name="${escaped(name)}"${range}/>`;
}

function fileElements(paths: readonly string[]): string {
  return paths.map((path) => `<file>${escaped(path)}</file>`).join("");
}

function primaryElement(pkg: Package): string {
  const { vendor, sourceRpm, buildTime, files } = detailsOf(pkg);
  const lists = DEPENDENCY_FIELDS.map((field) => {
    const entries = dependenciesOf(pkg, field).map(entry).join("");
    return entries && `<rpm:${field.toLowerCase()}>${entries}</rpm:${field.toLowerCase()}>\n`;
  });
  return `<package type="rpm">
<name>${escaped(pkg.name)}</name><arch>${pkg.arch}</arch><version ${versionAttributes(pkg.version)}/>
<checksum type="sha256" pkgid="YES">${sha256(labelOf(pkg))}</checksum>
<time file="1" build="${buildTime}"/><size package="1" installed="1" archive="1"/>
<location href="${escaped(`${pkg.name}-${pkg.version.replace(/^\d+:/, "")}.${pkg.arch}.rpm`)}"/>
<format>${vendor ? `<rpm:vendor>${escaped(vendor)}</rpm:vendor>` : ""}<rpm:sourcerpm>${escaped(sourceRpm)}</rpm:sourcerpm>
${lists.join("")}${fileElements(files.filter((path) => PRIMARY_FILE.test(path)))}</format>
</package>\n`;
}

function fileListElement(pkg: Package): string {
  const head = `<package pkgid="${sha256(labelOf(pkg))}" name="${escaped(pkg.name)}" arch="${pkg.arch}">`;
  return `${head}<version ${versionAttributes(pkg.version)}/>${fileElements(detailsOf(pkg).files)}</package>\n`;
}

/** The files of `repodata` by name. Each of `others`, such as `updateinfo.xml`, is listed as the type that it is named. */
export function repodata(packages: readonly Package[], others: Fields): Fields {
  const count = `packages="${packages.length}"`;
  const lists = {
    "primary.xml": `${DECLARATION}<metadata xmlns="${SCHEMAS}/common" xmlns:rpm="${SCHEMAS}/rpm" ${count}>
${packages.map(primaryElement).join("")}</metadata>\n`,
    "filelists.xml": `${DECLARATION}<filelists xmlns="${SCHEMAS}/filelists" ${count}>
${packages.map(fileListElement).join("")}</filelists>\n`,
  };
  const entries = Object.entries({ ...lists, ...others }).map(
    ([name, text]) => `<data type="${name.split(".")[0]}"><checksum type="sha256">${sha256(text)}</checksum>
<location href="repodata/${name}"/><timestamp>1</timestamp><size>${Buffer.byteLength(text)}</size></data>\n`,
  );
  return { ...lists, "repomd.xml": `${DECLARATION}<repomd xmlns="${SCHEMAS}/repo">\n${entries.join("")}</repomd>\n` };
}
