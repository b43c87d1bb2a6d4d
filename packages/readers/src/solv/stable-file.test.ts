import { Pool } from "@solvkit/core";
import { expect, test } from "vitest";
import { attributesOf, solvablesOf } from "../testing/attribute-dump.js";
import { readSolv } from "./index.js";

// Users keep such files, so every release must read these bytes. Never write them anew: add another file instead.
const WRITTEN_BY_0_1 = `
U09MVgAAAAkAAAA7AAAABgAAAAkAAAACAAAAGgAAAAUAAAAcAAAAAgQCAAADIQAAAl4AAABrZXR0bGUAADI6MS40LTMAADctMQAAdGVhAAAvYmluL3No
AAAxAAAyAABLw7xjaGUAAE1JVAAAYmxhY2sAAGNhYmxlAABnYXMAAXJlZW4AAG5vYXJjaAAAcmVwb3NpdG9yeTpzb2x2YWJsZXMAC3RpbWVzdGFtcAAA
c2Ftb3ZhcgABb2NrZXQAAmx2YWJsZTphcmNoAAljaGFuZ2Vsb2cAEjp0ZXh0ABRpbWUAC2Vja3N1bQAKb25mbGljdHMACWRlc2NyaXB0aW9uAAppc2t1
c2FnZQAJZXZyAAlmaWxlbGlzdAAJaW5zdGFsbHNpemUACWtleXdvcmRzAAlsaWNlbnNlAAltZWRpYWRpcgAOZmlsZQAJbmFtZQAJcHJlcmVxbWFya2Vy
AAtvdmlkZXMACXJlcXVpcmVzAAlzdW1tYXJ5ABA6ZmkAC3BwbGVtZW50cwAJdmVuZG9yAAB0ZWE6bGVhdmVzAAB3YXRlcgAAeDg2XzY0AAByZXBva2V5
OnR5cGU6bnVtAAByZXBva2V5OnR5cGU6ZmxleGFycmF5AAByZXBva2V5OnR5cGU6aWQAAHJlcG9rZXk6dHlwZTppZGFycmF5AAByZXBva2V5OnR5cGU6
c3RyAAByZXBva2V5OnR5cGU6bWQ1AAByZXBva2V5OnR5cGU6dm9pZAAAcmVwb2tleTp0eXBlOmRpcnN0cmFycmF5AAByZXBva2V5OnR5cGU6ZGlybnVt
bnVtYXJyYXkAAHVzcgAAYmluAABzaGFyZQAAcmVwb2tleTp0eXBlOmJpbmFyeQASBwQsCAMTDBANPRECAwIFBAI8Nz44OUECES4AAhAvAAIjMAABFDAA
ARwwAAEqMAABJTEEARkxAgEmMQUBJzIAAigyEQMaMjADIDAAAh4uAAIYMxADITQAAiI0AAIdNRIDGzYIAykxAgEVLwACKzoAAh8xAAIXLgACFjINAyJB
AkNERUZHSElKS0xNTk9QUVITQ0RFR1RVVhdYGUVFAYaqz+IBAgICLQMJPzt8fmQGQm9pbHMgd2F0ZXIAABEAMAqggICAgAUAEAASAAgDBQ8EgQACAQSG
qs/iAAANAwDIB04LAACAAAAAAKFLZWl0dIbDpMOkIHZloggASXQgYm9pbHMs0QYgYW5kpAkuAACA/8QBRWtldHRsZQBBdG9wAAhsaWQABpOCLIFGAQEB
U3RlZXAgbG9uZ2VyAA==`;

test("a file that release 0.1 wrote reads as it did then", () => {
  const repo = new Pool().addRepo("old");
  expect(readSolv(repo, Buffer.from(WRITTEN_BY_0_1, "base64")).userData).toEqual(Uint8Array.of(4, 2));
  expect(attributesOf(repo.meta)).toEqual({ "repository:timestamp": 1700000001 });
  expect(solvablesOf(repo)).toEqual([
    {
      name: "kettle",
      evr: "2:1.4-3",
      arch: "x86_64",
      vendor: "Küche",
      provides: ["kettle = 2:1.4-3"],
      requires: ["water >= 2", "(gas or (socket and cable))", "solvable:prereqmarker", "/bin/sh"],
      conflicts: ["samovar < 1"],
      summary: "Boils water",
      "summary:fi": "Keittää vettä",
      description: "It boils, boils, boils, boils, boils and boils.",
      license: "MIT",
      installsize: 1099511627781,
      checksum: "md5:00ff00ff00ff00ff00ff00ff00ff00ff",
      mediadir: true,
      mediafile: true,
      filelist: ["/usr/bin/kettle", "/top", "/usr/share/kettle/lid"],
      diskusage: [
        ["/usr/share", 300, 70],
        ["/", 1, 1],
      ],
    },
    {
      name: "tea",
      evr: "7-1",
      arch: "noarch",
      provides: ["tea = 7-1"],
      supplements: ["kettle"],
      changelog: [{ "changelog:time": 1700000000, "changelog:text": "Steep longer" }],
      "tea:leaves": [0, 200, 7],
      keywords: ["green", "black"],
    },
  ]);
});
