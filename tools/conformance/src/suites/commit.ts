import { commandChecks } from "../commit/command-checks.js";
import { dpkgChecks } from "../commit/dpkg-checks.js";
import { rpmChecks } from "../commit/rpm-checks.js";
import type { Check } from "../harness/check.js";

/** Commits to scratch roots with the real rpm and dpkg. */
export const checks: Check[] = [...rpmChecks, ...dpkgChecks, ...commandChecks];
