import { Pool } from "@solvkit/core";
import { describe, expect, it } from "vitest";
import { attributesOf, refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { parseRepomd, readComps, readDeltainfo, readRepomd, readUpdateinfo } from "./index.js";

const SUM = "5a".repeat(20);

function read(reader, text) {
  const repo = new Pool().addRepo("test");
  reader(repo, text);
  return repo;
}

describe("repomd.xml", () => {
  const text = `<repomd xmlns="urn:repo"><revision>7</revision>
    <tags><content>binary</content><repo>urn:shed</repo><distro cpeid="cpe:/o:shed">Shed 1</distro></tags>
    <data type="primary"><checksum type="sha">${SUM}</checksum><location xml:base="../b" href="repodata/p.xml.gz"/>
      <timestamp>20.5</timestamp><size>3</size><open-size>9</open-size></data></repomd>`;

  it("is plain data, and needs no XML declaration", () => {
    const checksum = { type: "sha1", hex: SUM };
    expect(parseRepomd(text)).toEqual({
      revision: "7",
      timestamp: 20,
      parts: [
        { type: "primary", location: "repodata/p.xml.gz", base: "../b", checksum, size: 3, openSize: 9, timestamp: 20 },
      ],
      keywords: ["binary"],
      repoIds: ["urn:shed"],
      distros: [{ cpeId: "cpe:/o:shed", label: "Shed 1" }],
      updates: [],
    });
  });

  it("gives the repository's attributes, as does suseinfo.xml", () => {
    expect(attributesOf(read(readRepomd, text).meta)).toEqual({
      "repository:repomd": [
        {
          "repository:repomd:type": "primary",
          "repository:repomd:location": "repodata/p.xml.gz",
          "repository:repomd:checksum": `sha1:${SUM}`,
          "repository:repomd:timestamp": 20,
          "repository:repomd:size": 3,
        },
      ],
      "repository:timestamp": 20,
      "repository:revision": "7",
      "repository:keywords": ["binary"],
      "repository:repoid": ["urn:shed"],
      "repository:distros": [{ "repository:product:cpeid": "cpe:/o:shed", "repository:product:label": "Shed 1" }],
    });
    const suseinfo = read(readRepomd, "<suseinfo><expire>60</expire><keywords><k>a</k></keywords></suseinfo>");
    expect(attributesOf(suseinfo.meta)).toEqual({ "repository:expire": 60, "repository:keywords": ["a"] });
  });

  it.each([
    ["<html><body>Not found<hr></body></html>", "WRONG_FORMAT: repomd.xml: expected <repomd> but this is an HTML page"],
    [text.replace(SUM, "5a"), 'MALFORMED: repomd.xml: the <checksum> of "primary" is not a sha1 checksum'],
    [text.slice(0, 150), "TRUNCATED: repomd.xml:2: the file is cut off before </repomd>"],
  ])("%# is refused", (input, refusal) => {
    expect(refusalOf(() => parseRepomd(input, { file: "repomd.xml" }))).toBe(refusal);
  });
});

describe("updateinfo.xml", () => {
  const text = `<updates><update from="team" type="security" status="retracted" version="2"><id>FIX-1</id>
    <title>Mend it
</title><severity>low</severity><issued date="2024-01-02 03:04:05"/><updated date="2025-01-01"/>
    <references><reference href="https://example.org/1" id="1" type="cve"/></references>
    <pkglist><collection><name>all</name><module name="m" stream="1"/>
      <package name="a" epoch="0" version="1" release="2" arch="i686"><filename>a.rpm</filename>
        <reboot_suggested>True</reboot_suggested><restart_suggested>0</restart_suggested></package>
    </collection></pkglist></update></updates>`;

  it("gives patches that conflict with older packages", () => {
    const members = {
      "update:module": [{ "update:module:name": "m", "update:module:stream": "1" }],
      "update:collection": [
        {
          "update:collection:name": "a",
          "update:collection:evr": "1-2",
          "update:collection:arch": "i686",
          "update:collection:filename": "a.rpm",
          "update:reboot": true,
        },
      ],
    };
    expect(solvablesOf(read(readUpdateinfo, text))).toEqual([
      {
        name: "patch:FIX-1",
        arch: "noarch",
        evr: "2",
        vendor: "team",
        provides: ["patch:FIX-1 = 2"],
        conflicts: ["a.i686 < 1-2", "a.noarch < 1-2"],
        patchcategory: "security",
        summary: "Mend it",
        buildtime: Date.UTC(2024, 0, 2, 3, 4, 5) / 1000,
        "update:status": "retracted",
        "update:severity": "low",
        "update:reboot": true,
        "update:reference": [
          {
            "update:reference:href": "https://example.org/1",
            "update:reference:id": "1",
            "update:reference:type": "cve",
          },
        ],
        "update:collectionlist": [members],
        ...members,
      },
    ]);
  });

  it("marks the packages of a retracted patch on request", () => {
    const repo = new Pool().addRepo("test");
    for (const evr of ["1-1", "1-2"]) repo.addSolvable({ name: "a", evr, arch: "i686" });
    readUpdateinfo(repo, text, { markRetracted: true });
    expect(repo.pool.whatProvides(repo.pool.dep("retracted-patch-package()")).map(String)).toEqual(["a-1-2.i686"]);
  });
});

describe("deltainfo.xml", () => {
  it("gives an entry for each delta", () => {
    const text = `<prestodelta><newpackage name="a-b" epoch="0" version="2" release="1" arch="noarch">
      <delta oldepoch="1" oldversion="1" oldrelease="1"><filename>drpms/a-b-1_2.noarch.delta.rpm</filename>
      <sequence>a-b-1-1-ff00</sequence><size>12</size><checksum>${SUM}</checksum></delta></newpackage></prestodelta>`;
    expect(attributesOf(read(readDeltainfo, text).meta)["repository:deltainfo"]).toEqual([
      {
        "delta:pkgname": "a-b",
        "delta:pkgevr": "2-1",
        "delta:pkgarch": "noarch",
        "delta:baseevr": "1:1-1",
        "delta:locdir": "drpms",
        "delta:locname": "a",
        "delta:locevr": "b-1_2",
        "delta:locsuffix": "noarch.delta.rpm",
        "delta:seqname": "a-b",
        "delta:seqevr": "1-1",
        "delta:seqnum": "ff00",
        "delta:downloadsize": 12,
        "delta:checksum": `sha1:${SUM}`,
      },
    ]);
  });
});

describe("comps.xml", () => {
  it("gives groups and environments that depend on their members", () => {
    const text = `<!DOCTYPE comps PUBLIC "-//Example//DTD Comps//EN" "comps.dtd"><comps>
      <group><id>tools</id><name>Tools</name><name xml:lang="fr">Outils</name><default>true</default>
        <uservisible>false</uservisible><packagelist><packagereq type="mandatory">saw</packagereq>
        <packagereq type="default">file</packagereq><packagereq type="optional">drill</packagereq>
        <packagereq type="conditional" requires="drill">bits</packagereq></packagelist></group>
      <environment><id>shed</id><display_order>5</display_order><grouplist><groupid>tools</groupid></grouplist>
        <optionlist><groupid default="true">paint</groupid><groupid>radio</groupid></optionlist></environment></comps>`;
    expect(solvablesOf(read(readComps, text))).toEqual([
      {
        name: "group:tools",
        arch: "noarch",
        evr: "",
        provides: ["group:tools = "],
        requires: ["saw"],
        recommends: ["file", "(bits if drill)"],
        suggests: ["drill"],
        summary: "Tools",
        "summary:fr": "Outils",
        isdefault: true,
      },
      {
        name: "environment:shed",
        arch: "noarch",
        evr: "",
        provides: ["environment:shed = "],
        requires: ["group:tools"],
        recommends: ["group:paint"],
        suggests: ["group:radio"],
        order: "5",
        isvisible: true,
      },
    ]);
  });
});
