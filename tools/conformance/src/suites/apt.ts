import type { Check } from "../harness/check.js";
import { apt } from "../scenarios/apt/tool.js";
import { scenarioChecks } from "../scenarios/suite.js";

export const checks: Check[] = scenarioChecks(apt, { quick: 0.98, full: 0.975 });
