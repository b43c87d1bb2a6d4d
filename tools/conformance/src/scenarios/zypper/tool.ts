import { runPeer } from "../../harness/peer.js";
import { isConsistent, replacedBy } from "../rpm/database.js";
import type { Tool } from "../tool.js";
import { generate } from "./generate.js";
import { ask } from "./oracle.js";

export const zypper: Tool = {
  manager: "zypper",
  version: () => runPeer("dpkg-query", ["--show", "zypper", "libzypp*", "libsolv1"]).stdout,
  generate,
  ask,
  isConsistent,
  replacedBy,
};
