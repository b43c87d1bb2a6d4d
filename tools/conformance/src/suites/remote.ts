import type { Check } from "../harness/check.js";
import { aptCheck, pacmanCheck, rpmCheck } from "../remote/made-repositories.js";
import { debianCheck } from "../remote/real-debian.js";

export const checks: Check[] = [aptCheck, rpmCheck, pacmanCheck, debianCheck];
