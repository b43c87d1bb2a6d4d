// Compares each package's built declarations with its api.md, or with --update writes that file.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { reportApis } from "./api/report.js";
import { readMembers } from "./manifests.js";
import { ROOT } from "./prepare.js";

const complaints: string[] = [];
for (const { member, text, faults } of reportApis(ROOT, readMembers(ROOT))) {
  complaints.push(...faults.map((fault) => `${member.manifest.name}: ${fault}`));
  const file = join(member.path, "api.md");
  if (existsSync(file) && readFileSync(file, "utf8") === text) continue;
  if (process.argv.includes("--update")) {
    writeFileSync(file, text);
    console.log(`Updated packages/${member.folder}/api.md`);
  } else {
    complaints.push(
      `${member.manifest.name}: the API differs from packages/${member.folder}/api.md. ` +
        "Run `npm run api:update` and review the change.",
    );
  }
}
console.log(complaints.length > 0 ? complaints.join("\n") : "Every API is recorded and documented.");
process.exitCode = complaints.length > 0 ? 1 : 0;
