import { findViolations } from "./layers/violations.js";
import { ROOT } from "./prepare.js";

const violations = findViolations(ROOT);
console.log(violations.length > 0 ? violations.join("\n") : "Every import follows the layers.");
process.exitCode = violations.length > 0 ? 1 : 0;
