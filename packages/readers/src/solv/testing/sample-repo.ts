import { Pool, type Repo } from "@solvkit/core";

/** A repository with a value of every type. The stored file in `stable-file.test.ts` was written from it. */
export function sampleRepo(): Repo {
  const repo = new Pool().addRepo("sample");
  const kettle = repo.addSolvable({
    name: "kettle",
    evr: "2:1.4-3",
    arch: "x86_64",
    vendor: "Küche",
    requires: ["water >= 2", "(gas or (socket and cable))"],
    preRequires: ["/bin/sh"],
    conflicts: ["samovar < 1"],
  });
  const tea = repo.addSolvable({ name: "tea", evr: "7-1", supplements: ["kettle"] });
  const data = repo.addRepodata();
  data.setStr(kettle, "solvable:summary", "Boils water");
  data.setStr(kettle, "solvable:summary:fi", "Keittää vettä");
  data.setStr(kettle, "solvable:description", "It boils, boils, boils, boils, boils and boils.");
  data.setId(kettle, "solvable:license", "MIT");
  data.setNum(kettle, "solvable:installsize", 2 ** 40 + 5);
  data.setChecksum(kettle, "solvable:checksum", { type: "md5", hex: "00ff".repeat(8) });
  data.setLocation(kettle, "x86_64/kettle-1.4-3.x86_64.rpm");
  for (const path of ["/usr/bin/kettle", "/top", "/usr/share/kettle/lid"]) data.addFile(kettle, path);
  data.addDiskUsage(kettle, "/usr/share", 300, 70);
  data.addDiskUsage(kettle, "/", 1, 1);
  const entry = data.addStruct(tea, "solvable:changelog");
  data.setNum(entry, "solvable:changelog:time", 1700000000);
  data.setStr(entry, "solvable:changelog:text", "Steep longer");
  data.setBinary(tea, "tea:leaves", Uint8Array.of(0, 200, 7));
  data.addId(tea, "solvable:keywords", "green");
  data.addId(tea, "solvable:keywords", "black");
  data.setNum(data.meta, "repository:timestamp", 1700000001);
  return repo;
}
