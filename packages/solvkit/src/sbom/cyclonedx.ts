import { referenceTo } from "../reference.js";
import { parseChecksum, parseSupplier, spdxExpressionOf } from "./fields.js";
import { type Bill, type Component, topLevelOf } from "./inventory.js";

const IMAGE = "image";

function supplierOf(supplier: string): object {
  const { name, email } = parseSupplier(supplier);
  return { name, contact: email && [{ email }] };
}

function licensesOf(license: string): object[] {
  const expression = spdxExpressionOf(license);
  const acknowledgement = "declared";
  return [expression ? { expression, acknowledgement } : { license: { name: license, acknowledgement } }];
}

function describe(component: Component): object {
  const { name, evr, purl, url, checksum, controlChecksum, supplier, license, source } = component;
  const sum = checksum === undefined ? undefined : parseChecksum(checksum);
  // CycloneDX has no name for SHA-224.
  const hash = sum && sum.type !== "SHA224" ? { alg: sum.type.replace("SHA", "SHA-"), content: sum.hex } : undefined;
  const others = { "solvkit:checksum": hash ? undefined : checksum, "solvkit:controlChecksum": controlChecksum };
  const properties = Object.entries(others).flatMap(([key, value]) => (value ? { name: key, value } : []));
  return {
    type: "library",
    "bom-ref": referenceTo(component),
    name,
    version: evr,
    purl,
    supplier: supplier && supplierOf(supplier),
    hashes: hash && [hash],
    licenses: license && licensesOf(license),
    externalReferences: url && [{ type: "distribution", url }],
    pedigree: source && { ancestors: [{ type: "library", name: source.name, version: source.evr }] },
    properties: properties.length > 0 ? properties : undefined,
  };
}

/** A CycloneDX 1.6 document. It has one kind of edge, so weak dependencies count as dependencies. */
export function cycloneDxOf(bill: Bill): object {
  const { name, system, components, time, id } = bill;
  const os = system
    ? [{ type: "operating-system", "bom-ref": "system", name: system.id, version: system.version }]
    : [];
  const edges = components.map((one) => ({
    ref: referenceTo(one),
    dependsOn: [...one.dependencies, ...one.weakDependencies].sort(),
  }));
  return {
    bomFormat: "CycloneDX",
    specVersion: "1.6",
    serialNumber: `urn:uuid:${id}`,
    version: 1,
    metadata: {
      timestamp: time,
      tools: { components: [{ type: "application", name: "solvkit" }] },
      component: { type: "container", "bom-ref": IMAGE, name },
    },
    components: [...os, ...components.map(describe)],
    dependencies: [{ ref: IMAGE, dependsOn: topLevelOf(bill) }, ...edges],
  };
}
