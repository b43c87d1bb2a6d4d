import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Ajv } from "ajv";
import addFormats from "ajv-formats";
import { PackageURL } from "packageurl-js";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { createLock, createSbom, resolve, writeLock } from "../index.js";
import { debian, dpkgStatus, fileWith, folderWith, primary } from "../testing/repositories.js";
import { formatSbom } from "./write.js";

const cache = false;
const VERSION_1 = fileURLToPath(new URL("../testing/version-1.lock.json", import.meta.url));

const library = dirname(createRequire(import.meta.url).resolve("@cyclonedx/cyclonedx-library/package.json"));
const schema = (name: string) =>
  JSON.parse(readFileSync(join(library, `res/schema/${name}.SNAPSHOT.schema.json`), "utf8"));
const ajv = addFormats(
  new Ajv({ strict: false, formats: { "iri-reference": /^[^\s<>"]+$/, "idn-email": /^\S+@\S+$/ } }),
);
for (const name of ["spdx", "jsf-0.82"])
  ajv.addSchema(schema(name), `http://cyclonedx.org/schema/${name}.SNAPSHOT.schema.json`);
const fitsSchema = ajv.compile(schema("bom-1.6"));

/** The document, once it is known to fit CycloneDX's published schema. */
function cycloneDx(text: string) {
  const document = JSON.parse(text);
  fitsSchema(document);
  expect(fitsSchema.errors).toBeNull();
  return document;
}

/** The document, with its ids checked and then replaced by names. */
function spdx(text: string) {
  const document = JSON.parse(text);
  const names = new Map([document, ...document.packages].map(({ SPDXID, name }) => [SPDXID, name]));
  expect([...names.keys()].filter((id) => /^SPDXRef-[A-Za-z\d.-]+$/.test(id))).toHaveLength(
    document.packages.length + 1,
  );
  const edges = document.relationships.map(
    (one) => `${names.get(one.spdxElementId)} ${one.relationshipType} ${names.get(one.relatedSpdxElement)}`,
  );
  return { ...document, edges };
}

beforeEach(() => void vi.stubEnv("SOURCE_DATE_EPOCH", ""));
afterEach(() => void vi.unstubAllEnvs());

const SHOP = [
  "till 1:2+b1; Source: tills (1:2); Depends: coins; Recommends: paper",
  "coins 1; Maintainer: Mint <mint@shop.example>",
  "paper 1 all",
];

async function lockedShop() {
  const index = debian(...SHOP);
  const folder = folderWith({
    "repo/Release": `Origin: Shop\nSHA256:\n ${createHash("sha256").update(index).digest("hex")} ${index.length} Packages\n`,
    "repo/Packages": index,
  });
  const lockfile = join(folder, "image.lock");
  await writeLock(lockfile, { repos: [join(folder, "repo")], arch: "amd64", cache, install: ["till"] });
  return lockfile;
}

test("a lock in CycloneDX has each package's purl, file, source and edges", async () => {
  const document = cycloneDx(await createSbom({ lockfile: await lockedShop() }));
  expect(document.components[2]).toEqual({
    type: "library",
    "bom-ref": "till-1:2+b1.amd64",
    name: "till",
    version: "1:2+b1",
    purl: "pkg:deb/debian/till@1:2%2Bb1?arch=amd64",
    supplier: { name: "Shop" },
    hashes: [{ alg: "SHA-256", content: expect.stringMatching(/^[\da-f]{64}$/) }],
    externalReferences: [{ type: "distribution", url: "./repo/pool/till_1%3A2%2Bb1_amd64.deb" }],
    pedigree: { ancestors: [{ type: "library", name: "tills", version: "1:2" }] },
  });
  expect(PackageURL.fromString(document.components[2].purl).version).toBe("1:2+b1");
  expect(document.dependencies).toEqual([
    { ref: "image", dependsOn: ["till-1:2+b1.amd64"] },
    { ref: "coins-1.amd64", dependsOn: [] },
    { ref: "paper-1.all", dependsOn: [] },
    { ref: "till-1:2+b1.amd64", dependsOn: ["coins-1.amd64", "paper-1.all"] },
  ]);
});

test("a lock in SPDX keeps weak dependencies apart", async () => {
  const document = spdx(await createSbom({ lockfile: await lockedShop(), format: "spdx" }));
  expect(document).toMatchObject({
    spdxVersion: "SPDX-2.3",
    dataLicense: "CC0-1.0",
    documentNamespace: expect.stringMatching(/^urn:uuid:[\da-f-]{36}$/),
    creationInfo: { created: "1970-01-01T00:00:00Z", creators: ["Tool: solvkit"] },
  });
  expect(document.packages[1].supplier).toBe("Organization: Mint (mint@shop.example)");
  expect(document.packages[3].sourceInfo).toBe("built package from: tills 1:2");
  expect(document.edges).toEqual([
    "till DESCRIBES till",
    ...["till CONTAINS coins", "till CONTAINS paper", "till CONTAINS till"],
    "till DEPENDS_ON coins",
    "paper OPTIONAL_DEPENDENCY_OF till",
  ]);
});

test("a version 1 lock gives what it has, and tells of its base", async () => {
  const onWarning = vi.fn();
  expect(spdx(await createSbom({ lockfile: VERSION_1, format: "spdx", onWarning })).packages[1]).toEqual({
    SPDXID: expect.any(String),
    name: "kettle",
    versionInfo: expect.any(String),
    supplier: "NOASSERTION",
    downloadLocation: expect.stringMatching(/^https:\/\/packages\.example\/debian\/.*kettle.*\.deb$/),
    filesAnalyzed: false,
    checksums: [{ algorithm: "SHA256", checksumValue: "4".repeat(64) }],
    sourceInfo: "built package from: kettle",
    licenseDeclared: "NOASSERTION",
    externalRefs: [
      {
        referenceCategory: "PACKAGE-MANAGER",
        referenceType: "purl",
        referenceLocator: expect.stringMatching(/^pkg:deb/),
      },
    ],
  });
  expect(onWarning.mock.calls).toEqual([
    ["The lock does not list the 2 packages of its base; name the root too to have them"],
  ]);
  expect(cycloneDx(await createSbom({ lockfile: VERSION_1 })).components).toHaveLength(2);
});

test("a plan and its lock have the same SBOM", async () => {
  const details =
    "<rpm:license>MIT and (GPL-2.0-only or BSD-3-Clause)</rpm:license><rpm:sourcerpm>tools-7-1.src.rpm</rpm:sourcerpm>";
  const metadata = primary("tool 3:1.2-4; vendor: Fedora Project").replace(
    "<format>",
    `<time build="86400"/><format>${details}`,
  );
  const options = { repos: [fileWith(metadata)], arch: "x86_64", cache, install: ["tool"] };
  const [plan, lock] = [await resolve(options), await createLock(options)];
  if (!plan.ok || !lock.ok) throw new Error("not solved");
  expect(await plan.sbom()).toBe(await createSbom({ lockfile: lock.lockfile }));
  expect(cycloneDx(await plan.sbom())).toMatchObject({
    metadata: { timestamp: "1970-01-02T00:00:00Z" },
    components: [
      {
        supplier: { name: "Fedora Project" },
        licenses: [{ expression: "MIT AND (GPL-2.0-only OR BSD-3-Clause)" }],
        pedigree: { ancestors: [{ name: "tools", version: "7-1" }] },
      },
    ],
  });
});

test("a root names its system, and takes its files from a lock or a repository", async () => {
  const root = folderWith({
    "var/lib/dpkg/status": dpkgStatus(...SHOP),
    "etc/os-release": 'ID=ubuntu\nVERSION_ID="24.04"\n',
  });
  const describe = async (options: object) => cycloneDx(await createSbom({ root, cache, ...options })).components;
  const [system, coins] = await describe({});
  expect(system).toEqual({ type: "operating-system", "bom-ref": "system", name: "ubuntu", version: "24.04" });
  expect([coins.purl, coins.externalReferences]).toEqual(["pkg:deb/ubuntu/coins@1?arch=amd64", undefined]);
  for (const options of [{ lockfile: await lockedShop() }, { repos: [fileWith(debian(...SHOP))] }]) {
    expect((await describe(options))[1].externalReferences[0].url).toMatch(/pool\/coins_1_amd64\.deb$/);
  }
  await expect(createSbom({ root: folderWith(), cache })).rejects.toThrow("no package is installed there");
});

test("the time comes from SOURCE_DATE_EPOCH, which must be one", async () => {
  vi.stubEnv("SOURCE_DATE_EPOCH", "1700000000");
  expect(cycloneDx(await createSbom({ lockfile: VERSION_1 })).metadata.timestamp).toBe("2023-11-14T22:13:20Z");
  vi.stubEnv("SOURCE_DATE_EPOCH", "today");
  await expect(createSbom({ lockfile: VERSION_1 })).rejects.toThrow(
    'SOURCE_DATE_EPOCH must be a whole number of seconds since 1970, not "today"',
  );
});

test("free text and odd checksums still give valid documents", () => {
  const plain = { evr: "1", arch: "x", purl: "pkg:generic/x", dependencies: ["gone-1.x"], weakDependencies: [] };
  const components = [
    {
      ...plain,
      name: "a+",
      license: "GPLv2+ with exceptions",
      supplier: "A Shop <a@shop.example>",
      checksum: `sha224:${"A".repeat(56)}`,
    },
    { ...plain, name: "a_", license: "MIT AND LicenseRef-Shop", supplier: "SUSE LLC <https://www.suse.com/>" },
  ];
  expect(cycloneDx(formatSbom({ name: "x", components }, {})).components).toMatchObject([
    {
      licenses: [{ license: { name: "GPLv2+ with exceptions" } }],
      supplier: { contact: [{ email: "a@shop.example" }] },
    },
    { licenses: [{ expression: "MIT AND LicenseRef-Shop" }], supplier: { name: "SUSE LLC" } },
  ]);
  const { packages, hasExtractedLicensingInfos, edges } = spdx(
    formatSbom({ name: "x", components }, { format: "spdx" }),
  );
  expect(hasExtractedLicensingInfos.map(({ licenseId, name }) => [licenseId, name])).toEqual([
    [packages[1].licenseDeclared, "GPLv2+ with exceptions"],
    ["LicenseRef-Shop", "LicenseRef-Shop"],
  ]);
  expect([packages[1].supplier, edges]).toEqual([
    "Organization: A Shop (a@shop.example)",
    ["x DESCRIBES x", "x CONTAINS a+", "x CONTAINS a_"],
  ]);
});
