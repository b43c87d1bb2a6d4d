import type { Check } from "../harness/check.js";
import { pacman } from "../scenarios/pacman/tool.js";
import { scenarioChecks } from "../scenarios/suite.js";

export const checks: Check[] = scenarioChecks(pacman, { quick: 0.98, full: 0.98 });
