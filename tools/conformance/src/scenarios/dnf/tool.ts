import { readFileSync } from "node:fs";
import { peerPath, runPeer } from "../../harness/peer.js";
import { isConsistent, replacedBy } from "../rpm/database.js";
import type { Tool } from "../tool.js";
import { generate } from "./generate.js";
import { ask } from "./oracle.js";

export const dnf: Tool = {
  manager: "dnf",
  version: () =>
    runPeer("dpkg-query", ["--show", "dnf", "python3-libdnf", "libsolv1"]).stdout +
    readFileSync(peerPath("dnf_plugins/print_plan.py"), "utf8"),
  generate,
  ask,
  isConsistent,
  replacedBy,
};
