import { copyFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readUnpacked } from "@solvkit/io";
import { readDebPackages } from "@solvkit/readers/deb";
import { loadFile } from "@solvkit/readers/node";
import { readPubkeys } from "@solvkit/readers/pubkey";
import { readComps, readDeltainfo, readRepomd, readRpmMd, readUpdateinfo } from "@solvkit/readers/rpm-md";
import { readSusetags, readSusetagsContent } from "@solvkit/readers/susetags";
import { corpusFile, corpusPath } from "../harness/corpus.js";
import { runPeer } from "../harness/peer.js";
import { without, withSorted } from "./compare.js";
import type { Values } from "./dump.js";
import { type Source, type Step, step } from "./source.js";

const EXTEND = "REPO_EXTEND_SOLVABLES";

function debian(part: string, quickStride: number): Source {
  return {
    name: `Debian ${part}`,
    dist: "deb",
    quickStride,
    steps: () => [step(readDebPackages, "add_debpackages", corpusPath("debian-12", part, "Packages.xz"))],
  };
}

function centos(part: string, long: boolean): Source[] {
  const file = (pattern: RegExp): string => corpusFile(`centos-stream-9/${part}/repodata`, pattern);
  const packages = (): Step[] => [
    step(readRepomd, "add_repomdxml", file(/^repomd/)),
    step(readRpmMd, "add_rpmmd", file(/primary/), null),
    step(readRpmMd, "add_rpmmd", file(/filelists/), null, EXTEND),
  ];
  // The bindings have no reader for comps, and the .solv file of the converter has the dependencies in another order.
  const groups = (folder: string): Step[] => {
    const converted = join(folder, "comps.solv");
    const input = runPeer("gzip", ["-dcf", file(/comps/)]).bytes;
    writeFileSync(converted, runPeer("comps2solv", [], { input }).bytes);
    return [
      { call: ["add_solv", converted], load: async (repo) => readComps(repo, await readUnpacked(file(/comps/))) },
    ];
  };
  const converter = without("repository:toolversion");
  return [
    { name: `CentOS ${part}`, dist: "rpm", quickStride: 23, long, steps: packages },
    {
      name: `CentOS ${part} comps`,
      dist: "rpm",
      allow: (values) => withSorted(/requires|recommends|suggests/, converter(values)),
      steps: groups,
    },
  ];
}

function openSuseUpdates(): Step[] {
  const file = (name: string): string => corpusPath("opensuse-11.0-update/repodata", name);
  return [
    step(readRepomd, "add_repomdxml", file("repomd.xml")),
    step(readRpmMd, "add_rpmmd", file("primary.xml.gz"), null),
    step(readUpdateinfo, "add_updateinfoxml", file("updateinfo.xml.gz")),
    step(readDeltainfo, "add_deltainfoxml", file("deltainfo.xml.gz")),
  ];
}

/** These deltas give their base as `ver` and `rel`, which solvkit reads and libsolv does not. */
function withoutDeltaBase(values: Values): Values {
  const deltas = values["repository:deltainfo"] as Values[] | undefined;
  return deltas ? { ...values, "repository:deltainfo": deltas.map(without("delta:baseevr")) } : values;
}

function susetags(name: string, extend: boolean, language?: string): Step {
  const path = corpusPath("opensuse-11.1/suse/setup/descr", name);
  const flags = extend ? EXTEND : "SUSETAGS_RECORD_SHARES";
  return step(
    (repo, bytes) => readSusetags(repo, bytes, { extend, language }),
    "add_susetags",
    path,
    0,
    language ?? null,
    flags,
  );
}

function openSuseKeys(): Step[] {
  const names = readdirSync(corpusPath("opensuse-11.1")).filter((name) => name.startsWith("gpg-pubkey"));
  return names.sort().map((name) => {
    const location = corpusPath("opensuse-11.1", name);
    return step((repo, bytes) => readPubkeys(repo, bytes, { location }), "add_pubkey", location);
  });
}

/** Debian's libsolv is built without zchunk, so it is given the file as zchunk's own tool unpacks it. */
function zchunkPrimary(folder: string): Step[] {
  const [packed, plain] = [corpusPath("zchunk/primary.xml.zck"), join(folder, "primary.xml")];
  writeFileSync(plain, runPeer("unzck", ["--stdout", packed]).bytes);
  return [{ call: ["add_rpmmd", plain, null], load: (repo) => loadFile(repo, packed) }];
}

function archSync(name: string, quickStride: number): Source {
  const steps = (folder: string): Step[] => {
    // libsolv tells the compression by the name.
    const [path, renamed] = [corpusPath(`arch/${name}.db`), join(folder, `${name}.db.tar.gz`)];
    copyFileSync(path, renamed);
    return [{ call: ["add_arch_repo", renamed], load: (repo) => loadFile(repo, path) }];
  };
  return { name: `Arch ${name}`, dist: "arch", quickStride, steps };
}

function archLocal(folder: string): Step[] {
  runPeer("tar", ["-xf", corpusPath("arch/local.tar.xz"), "-C", folder]);
  const path = join(folder, "local");
  return [{ call: ["add_arch_local", path], load: (repo) => loadFile(repo, path) }];
}

/** Every source of the corpus that Debian's libsolv reads, apart from the rpm databases. */
export const CORPUS_SOURCES: Source[] = [
  { ...debian("main", 1), long: true },
  debian("security", 11),
  ...centos("baseos", false),
  ...centos("appstream", true),
  { name: "openSUSE updates", dist: "rpm", quickStride: 17, allow: withoutDeltaBase, steps: openSuseUpdates },
  {
    name: "openSUSE content",
    dist: "rpm",
    steps: () => [step(readSusetagsContent, "add_content", corpusPath("opensuse-11.1/content"))],
  },
  {
    name: "openSUSE susetags",
    dist: "rpm",
    quickStride: 17,
    steps: () => [
      susetags("packages.gz", false),
      susetags("packages.en.gz", true),
      susetags("packages.cs.gz", true, "cs"),
      susetags("packages.DU.gz", true),
    ],
  },
  {
    name: "openSUSE patterns",
    dist: "rpm",
    quickStride: 3,
    steps: () => ["dvd", "non_oss"].map((name) => susetags(`${name}-11.1-46.1.x86_64.pat.gz`, false)),
  },
  { name: "openSUSE public keys", dist: "rpm", steps: openSuseKeys },
  { name: "zchunk primary", dist: "rpm", quickStride: 5, steps: zchunkPrimary },
  archSync("core", 1),
  archSync("extra", 11),
  { name: "Arch local database", dist: "arch", unordered: true, steps: archLocal },
];
