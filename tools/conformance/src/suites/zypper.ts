import type { Check } from "../harness/check.js";
import { scenarioChecks } from "../scenarios/suite.js";
import { zypper } from "../scenarios/zypper/tool.js";

export const checks: Check[] = scenarioChecks(zypper, { quick: 0.97, full: 0.98 });
