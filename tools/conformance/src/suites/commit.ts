import { commandChecks } from "../commit/command-checks.js";
import { dpkgChecks } from "../commit/dpkg-checks.js";
import { dpkgImageChecks } from "../commit/dpkg-image-checks.js";
import { realRootChecks } from "../commit/real-root-checks.js";
import { rpmChecks } from "../commit/rpm-checks.js";
import { rpmTransactionChecks } from "../commit/rpm-transaction-checks.js";
import type { Check } from "../harness/check.js";

/** Commits to scratch roots with the real rpm and dpkg. */
export const checks: Check[] = [
  ...rpmChecks,
  ...rpmTransactionChecks,
  ...dpkgChecks,
  ...dpkgImageChecks,
  ...commandChecks,
  ...realRootChecks,
];
