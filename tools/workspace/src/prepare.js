// This runs before anything is installed or built, so it is JavaScript and uses only Node.js itself.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildStamp } from "./build-stamp.js";
import { readMembers } from "./manifests.js";
import { removeStaleOutputs } from "./stale-outputs.js";

/** The workspace's top folder. */
export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

const STAMP_FILE = join(ROOT, "node_modules/.cache/build-stamp");

/** @param {string} path */
function readIfPresent(path) {
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

/**
 * Runs a tool with all its output on standard error, and ends this process if it fails.
 * @param {string} program
 * @param {string[]} args
 */
function run(program, args) {
  const env = {
    ...process.env,
    PATH: [join(ROOT, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
    TURBO_TELEMETRY_DISABLED: "1",
    // `npm --silent start` hides npm's banner; the tools must still report their errors.
    npm_config_loglevel: "warn",
    npm_config_update_notifier: "false",
  };
  const { status, error } = spawnSync(program, args, { cwd: ROOT, env, stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error(`${program} ${args.join(" ")} failed${error ? `: ${error.message}` : ""}`);
  process.exit(2);
}

/**
 * Without a lock file of its own, `npm install` takes pnpm's links in node_modules for folders under development, and
 * sets out to install the development dependencies of every library. With an empty one, it starts from package.json.
 */
function shieldFromNpm() {
  const path = join(ROOT, "package-lock.json");
  if (!existsSync(path)) writeFileSync(path, '{ "lockfileVersion": 3, "packages": {} }\n');
}

function install() {
  shieldFromNpm();
  const wanted = readFileSync(join(ROOT, "pnpm-lock.yaml"), "utf8");
  const isCurrent = readIfPresent(join(ROOT, "node_modules/.pnpm/lock.yaml")) === wanted;
  if (isCurrent && existsSync(join(ROOT, "node_modules/.bin/turbo"))) return;
  const { packageManager } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const options = ["--frozen-lockfile", "--prod=false", "--ignore-scripts", "--config.confirm-modules-purge=false"];
  console.error("Installing dependencies...");
  run("npm", ["exec", "--yes", `--package=${packageManager}`, "--", "pnpm", "install", ...options]);
}

/**
 * Installs the dependencies if need be, and runs a task of every package.
 * @param {string} task
 */
export function runTask(task) {
  install();
  for (const { path } of [...readMembers(ROOT), ...readMembers(ROOT, "tools")]) removeStaleOutputs(path);
  run("turbo", ["run", task, "--output-logs=errors-only"]);
}

/** Installs and builds, unless nothing has changed since the last time. */
export function prepare() {
  // Even with nothing to build, turbo writes every output again, under the feet of commands that are running.
  if (readIfPresent(STAMP_FILE) === buildStamp(ROOT)) return;
  runTask("build");
  mkdirSync(dirname(STAMP_FILE), { recursive: true });
  writeFileSync(STAMP_FILE, buildStamp(ROOT));
}
