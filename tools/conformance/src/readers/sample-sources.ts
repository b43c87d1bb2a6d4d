import { join } from "node:path";
import { readMediaInfo, readSynthesis } from "@solvkit/readers/mdk";
import { loadFile, loadProducts } from "@solvkit/readers/node";
import { readRpmMd } from "@solvkit/readers/rpm-md";
import { buildDeb, buildPackageArchive, buildRpms, folderWith, samplePath } from "./samples.js";
import { type Source, type Step, step } from "./source.js";

function fileStep(method: string, path: string): Step {
  return { call: [method, path], load: (repo) => loadFile(repo, path) };
}

function rpmFiles(folder: string): Step[] {
  const { binary, source } = buildRpms(folder);
  return [binary, source].map((path) => fileStep("add_rpm", path));
}

function createdRepository(folder: string): Step[] {
  const { part } = buildRpms(folder);
  const extensions = ["filelists", "other"].map(part);
  return [
    step(readRpmMd, "add_rpmmd", part("primary"), null),
    ...extensions.map((path) => step(readRpmMd, "add_rpmmd", path, null, "REPO_EXTEND_SOLVABLES")),
  ];
}

function products(folder: string): Step[] {
  const path = folderWith(join(folder, "products.d"), "weaving.prod", "weaving.prod");
  return [{ call: ["add_products", path], load: (repo) => loadProducts(repo, path) }];
}

/** The formats that the corpus lacks, made with their own tools where those are at hand. */
export const SAMPLE_SOURCES: Source[] = [
  { name: "rpmbuild's output", dist: "rpm", steps: rpmFiles },
  { name: "createrepo_c's output", dist: "rpm", steps: createdRepository },
  {
    name: "dpkg-deb's output",
    dist: "deb",
    steps: (folder) =>
      (["none", "gzip", "xz", "zstd"] as const).map((kind) => fileStep("add_deb", buildDeb(folder, kind))),
  },
  {
    name: "an Arch package",
    dist: "arch",
    steps: (folder) => [fileStep("add_arch_pkg", buildPackageArchive(folder, "arch.PKGINFO", "loom.pkg.tar.xz"))],
  },
  {
    name: "a Mageia medium",
    dist: "rpm",
    steps: () => [
      step(readSynthesis, "add_mdk", samplePath("synthesis.hdlist")),
      ...["info.xml", "files.xml"].map((name) =>
        step(readMediaInfo, "add_mdk_info", samplePath(name), "REPO_EXTEND_SOLVABLES"),
      ),
    ],
  },
  { name: "products.d", dist: "rpm", steps: products },
];
