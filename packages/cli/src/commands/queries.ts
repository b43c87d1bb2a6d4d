import { Status } from "../failure.js";
import type { Line } from "../terminal/output.js";
import { infoLines, packageLines, patchLines, patternLines } from "../text/packages.js";
import type { Invocation } from "./invocation.js";
import { open } from "./open.js";

function report<T>(
  { output }: Invocation,
  packages: readonly T[],
  toLines: (packages: readonly T[], width: number) => Line[],
): number {
  if (packages.length === 0 && !output.json) output.remark(["Nothing found."]);
  else output.result({ ok: true, packages }, () => toLines(packages, output.columns));
  return Status.done;
}

/** `list`. */
export async function list(invocation: Invocation): Promise<number> {
  const { catalog } = await open(invocation, invocation.operands);
  return report(invocation, await catalog.list(invocation.operands), packageLines);
}

/** `search`. */
export async function search(invocation: Invocation): Promise<number> {
  const { catalog } = await open(invocation, []);
  return report(invocation, await catalog.search(invocation.operands.join(" ")), packageLines);
}

/** `info`. */
export async function info(invocation: Invocation): Promise<number> {
  const { catalog } = await open(invocation, invocation.operands);
  return report(invocation, await catalog.info(invocation.operands), infoLines);
}

/** `what-provides`. */
export async function whatProvides(invocation: Invocation): Promise<number> {
  const { catalog } = await open(invocation, []);
  return report(invocation, await catalog.whatProvides(invocation.operands[0]), packageLines);
}

/** `what-requires`. */
export async function whatRequires(invocation: Invocation): Promise<number> {
  const { catalog } = await open(invocation, []);
  return report(invocation, await catalog.whatRequires(invocation.operands[0]), packageLines);
}

/** `patterns`. JSON has them all, each with `visible`. */
export async function patterns(invocation: Invocation): Promise<number> {
  const { options, output } = invocation;
  const { catalog } = await open(invocation, [], ["groups"]);
  const all = await catalog.patterns();
  const shown = all.filter(({ visible }) => visible || options.all || output.json);
  if (shown.length < all.length)
    output.remark([`note: --all shows ${all.length - shown.length} more, not meant for users`]);
  return report(invocation, shown, patternLines);
}

/** `patches`. */
export async function patches(invocation: Invocation): Promise<number> {
  const { catalog } = await open(invocation, [], ["patches"]);
  const shown = (await catalog.patches()).filter(({ status }) => status === "needed" || !invocation.options.needed);
  return report(invocation, shown, patchLines);
}
