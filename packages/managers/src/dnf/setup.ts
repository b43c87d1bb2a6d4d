import type { Solvable } from "@solvkit/core";
import type { System } from "../manager.js";
import type { Modules } from "./modules.js";
import type { Successors } from "./queries.js";
import type { Settings } from "./settings.js";

/** What every request to dnf on one pool shares. */
export interface Setup {
  readonly system: System;
  readonly settings: Settings;
  readonly modules: Modules;
  readonly successors: Successors;
  /** The packages that install beside their other versions. */
  installOnly(): Solvable[];
}
