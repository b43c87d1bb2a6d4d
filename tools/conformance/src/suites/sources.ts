import type { Check } from "../harness/check.js";
import { aptSources } from "../sources/apt.js";
import { dnfSources } from "../sources/dnf.js";
import { pacmanSources } from "../sources/pacman.js";

export const checks: Check[] = [aptSources, dnfSources, pacmanSources];
