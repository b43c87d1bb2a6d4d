import { execFile } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../prepare.js";

/** `npm run` passes this workspace's settings on, and a user would have none of them. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_config_(loglevel|local_prefix)$/.test(name)),
);

/** Runs a program and gives its standard output. If it fails, the error holds all that it printed. */
export function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  return runWith({}, cwd, program, ...args);
}

/** As {@link run}, with more variables in the environment. */
export function runWith(
  variables: NodeJS.ProcessEnv,
  cwd: string,
  program: string,
  ...args: string[]
): Promise<string> {
  const env = { ...USER_ENV, npm_config_update_notifier: "false", ...variables };
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

/** The path of a tool that the workspace has installed. */
export function tool(name: string): string {
  return join(ROOT, "node_modules/.bin", name);
}

/** Makes `folder` a git repository of the working tree, so that changes count before they are committed. */
export async function copyCheckout(folder: string): Promise<void> {
  const files = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file !== "" && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  const settings = ["user.name=solvkit", "user.email=solvkit@example.invalid", "commit.gpgsign=false"];
  await run(folder, "git", "init", "--quiet", "--initial-branch=main");
  await run(folder, "git", "add", ".");
  await run(folder, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "--message=Copy");
}
