import { findViolations } from "./layers/violations.js";
import { ROOT } from "./prepare.js";

const violations = findViolations(ROOT);
console.log(violations.length > 0 ? violations.join("\n") : "The code follows the architecture.");
process.exitCode = violations.length > 0 ? 1 : 0;
