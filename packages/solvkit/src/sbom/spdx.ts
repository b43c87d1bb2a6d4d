import { Chksum } from "@solvkit/io";
import { referenceTo } from "../reference.js";
import { parseChecksum, parseSupplier, spdxExpressionOf } from "./fields.js";
import type { Bill, Component } from "./inventory.js";

const UNKNOWN = "NOASSERTION";
const IMAGE = "SPDXRef-Image";

/** An id may hold few characters, so a hash keeps apart the texts that differ only in others. */
function idFor(prefix: string, text: string): string {
  return `${prefix}-${text.replace(/[^A-Za-z\d.]+/g, "-").slice(0, 80)}-${new Chksum("sha256").add(text).hex().slice(0, 12)}`;
}

function packageId(reference: string): string {
  return idFor("SPDXRef-Package", reference);
}

function declaredLicense(license: string): string {
  return spdxExpressionOf(license) ?? idFor("LicenseRef", license);
}

/** Every licence that is not on SPDX's list must be defined in the document. The metadata has only its name. */
function otherLicenses(components: readonly Component[]): object[] | undefined {
  const names = new Map<string, string>();
  for (const license of new Set(components.flatMap((one) => one.license ?? []))) {
    const expression = declaredLicense(license);
    for (const [id] of expression.matchAll(/LicenseRef-[A-Za-z\d.-]+/g))
      names.set(id, license.includes(id) ? id : license);
  }
  const infos = [...names].map(([licenseId, name]) => ({ licenseId, name, extractedText: name }));
  return infos.length > 0 ? infos : undefined;
}

function supplierOf(supplier: string): string {
  const { name, email } = parseSupplier(supplier);
  return `Organization: ${name}${email ? ` (${email})` : ""}`;
}

function describe(component: Component): object {
  const { name, evr, purl, url, checksum, controlChecksum, supplier, license, source } = component;
  const sum = checksum === undefined ? undefined : parseChecksum(checksum);
  // A download location must be a URL that others can fetch.
  const isLocal = url !== undefined && /^(\.|file:)/.test(url);
  return {
    SPDXID: packageId(referenceTo(component)),
    name,
    versionInfo: evr,
    packageFileName: isLocal ? url : undefined,
    supplier: supplier ? supplierOf(supplier) : UNKNOWN,
    downloadLocation: url === undefined || isLocal ? UNKNOWN : url,
    filesAnalyzed: false,
    checksums: sum && [{ algorithm: sum.type, checksumValue: sum.hex }],
    sourceInfo: source && `built package from: ${[source.name, source.evr ?? []].flat().join(" ")}`,
    licenseDeclared: license ? declaredLicense(license) : UNKNOWN,
    comment: controlChecksum && `Checksum of the control part: ${controlChecksum}`,
    externalRefs: [{ referenceCategory: "PACKAGE-MANAGER", referenceType: "purl", referenceLocator: purl }],
  };
}

function relation(spdxElementId: string, relationshipType: string, relatedSpdxElement: string): object {
  return { spdxElementId, relationshipType, relatedSpdxElement };
}

function relationsOf(component: Component): object[] {
  const own = packageId(referenceTo(component));
  return [
    relation(IMAGE, "CONTAINS", own),
    ...component.dependencies.map((other) => relation(own, "DEPENDS_ON", packageId(other))),
    ...component.weakDependencies.map((other) => relation(packageId(other), "OPTIONAL_DEPENDENCY_OF", own)),
  ];
}

/** An SPDX 2.3 document. It must have a time, which is the start of 1970 if nothing tells one. */
export function spdxOf({ name, system, components, time = "1970-01-01T00:00:00Z", id }: Bill): object {
  const image = {
    SPDXID: IMAGE,
    name: system?.id ?? name,
    versionInfo: system?.version,
    primaryPackagePurpose: system ? "OPERATING_SYSTEM" : "CONTAINER",
    downloadLocation: UNKNOWN,
    filesAnalyzed: false,
  };
  return {
    spdxVersion: "SPDX-2.3",
    dataLicense: "CC0-1.0",
    SPDXID: "SPDXRef-DOCUMENT",
    name,
    documentNamespace: `urn:uuid:${id}`,
    creationInfo: { created: time, creators: ["Tool: solvkit"] },
    packages: [image, ...components.map(describe)],
    relationships: [relation("SPDXRef-DOCUMENT", "DESCRIBES", IMAGE), ...components.flatMap(relationsOf)],
    hasExtractedLicensingInfos: otherLicenses(components),
  };
}
