import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig, type ExtractorMessage } from "@microsoft/api-extractor";
import { type Member, publicEntries } from "../manifests.js";

/** The public API of one package. */
export interface ApiReport {
  readonly member: Member;
  readonly text: string;
  /** Exports without a doc comment, and types that the API mentions but users cannot import. */
  readonly faults: readonly string[];
}

interface Survey {
  readonly member: Member;
  /** A line for each entry point. */
  readonly outline: readonly string[];
  readonly entry: string;
  readonly config: ExtractorConfig;
}

const WHOLE_PACKAGE = /^export \* from "([^."][^"]*)";\s*$/;
const compilerOptions = { target: "es2023", module: "nodenext", strict: true, skipLibCheck: true, types: ["node"] };

/** API Extractor takes one entry point, so it gets one that has each subpath as a namespace. */
function planSurvey(member: Member, scratch: string): Survey {
  const outline = Object.keys(member.manifest.bin ?? {}).map((name) => `- The command \`${name}\``);
  const lines = ["export {};"];
  for (const { subpath, specifier, types, code } of publicEntries(member.manifest)) {
    const other = WHOLE_PACKAGE.exec(readFileSync(join(member.path, types), "utf8"))?.[1];
    const namespace = `${subpath.slice(2).replace(/\W/g, "_")}_subpath`;
    const from = JSON.stringify(join(member.path, code));
    if (other !== undefined) outline.push(`- \`${specifier}\`: all of \`${other}\``);
    else if (subpath === ".") {
      outline.push(`- \`${specifier}\`: what is marked \`export\``);
      lines.push(`export * from ${from};`);
    } else {
      outline.push(`- \`${specifier}\`: the namespace \`${namespace}\``);
      lines.push(`import * as ${namespace} from ${from};`, `export { ${namespace} };`);
    }
  }
  const entry = join(scratch, `${member.folder}.d.mts`);
  writeFileSync(entry, lines.join("\n"));
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(member.path, "package.json"),
    configObject: {
      projectFolder: member.path,
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      newlineKind: "lf",
      apiReport: {
        enabled: true,
        reportFileName: member.folder,
        reportFolder: scratch,
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
    },
  });
  return { member, outline, entry, config };
}

/** The report marks a declaration with a comment line above it; members' marks are indented. */
function undocumented(declarations: string): string[] {
  const marked = /^\/\/ @public.*\(undocumented\)\n(?:export )?(?:abstract |const (?=enum))?\w+ ([\w$]+)/gm;
  return [...new Set(Array.from(declarations.matchAll(marked), ([, name]) => name))];
}

function internalImports(declarations: string): string[] {
  const imports = declarations.matchAll(/^import (?:type )?\{ (\w+).* from '(.*\/internal(?:\/.*)?)';$/gm);
  return Array.from(imports, ([, name, from]) => `${name} is in the public API, but comes from ${from}`);
}

function runSurvey({ member, outline, config }: Survey, compilerState: CompilerState): ApiReport {
  const faults: string[] = [];
  const hidden = new Set<string>();
  const messageCallback = (message: ExtractorMessage): void => {
    message.handled = true;
    if (message.messageId === "ae-forgotten-export") hidden.add(message.text.split('"')[1]);
    else if (message.category === "Compiler") faults.push(message.formatMessageWithLocation(member.path));
  };
  Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
  const raw = readFileSync(join(config.reportTempFolder, config.reportConfigs[0].fileName), "utf8");
  const declarations = raw.slice(raw.indexOf("```ts\n") + "```ts\n".length, raw.lastIndexOf("```"));
  // A table behind an exported `keyof typeof TABLE` is recorded, but nobody needs to import it.
  const hiddenTypes = [...hidden].filter((name) => !declarations.includes(`\nconst ${name}`));
  faults.push(
    ...hiddenTypes.map((name) => `${name} is in the public API, but is not exported`),
    ...undocumented(declarations).flatMap((name) =>
      hidden.has(name) || declarations.includes(`const ${name}: unique symbol`) ? [] : `${name} has no doc comment`,
    ),
    ...internalImports(declarations),
  );
  // Without the marks, a report changes only when the API does.
  const code = declarations.replace(/^ *\/\/ (@public( \(undocumented\))?|\(undocumented\)|\(No @package.*)\n/gm, "");
  const parts = [`# API of ${member.manifest.name}`, "Written by `npm run api:update`.", outline.join("\n")];
  if (code.trim() !== "") parts.push(`\`\`\`ts\n${code.trim()}\n\`\`\``);
  return { member, text: `${parts.join("\n\n")}\n`, faults };
}

/** Describes built packages of the workspace at `root`. */
export function reportApis(root: string, members: readonly Member[]): ApiReport[] {
  mkdirSync(join(root, "node_modules/.cache"), { recursive: true });
  const scratch = mkdtempSync(join(root, "node_modules/.cache/api-"));
  try {
    const surveys = members.map((member) => planSurvey(member, scratch));
    const additionalEntryPoints = surveys.map(({ entry }) => entry);
    const compilerState = CompilerState.create(surveys[0].config, { additionalEntryPoints });
    return surveys.map((survey) => runSurvey(survey, compilerState));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
