import type { Check } from "../harness/check.js";
import { dnf } from "../scenarios/dnf/tool.js";
import { scenarioChecks } from "../scenarios/suite.js";

export const checks: Check[] = scenarioChecks(dnf, { quick: 0.98, full: 0.98 });
