import type { Check } from "../harness/check.js";
import { ALPINE_CHECKS } from "../readers/alpine.js";
import { CORPUS_SOURCES } from "../readers/corpus-sources.js";
import { RPMDB_SOURCES } from "../readers/rpm-databases.js";
import { SAMPLE_SOURCES } from "../readers/sample-sources.js";
import { SOLV_EXTENSION_CHECK } from "../readers/solv-extension.js";
import { checkOf } from "../readers/source.js";

/** The readers and the .solv writer against libsolv. */
export const checks: Check[] = [
  ...[...CORPUS_SOURCES, ...RPMDB_SOURCES, ...SAMPLE_SOURCES].map(checkOf),
  SOLV_EXTENSION_CHECK,
  ...ALPINE_CHECKS,
];
