import { resolve } from "solvkit";
import { Status } from "../failure.js";
import { chainLines, checkLines } from "../text/explanations.js";
import { reportFailure, reportNotes } from "./answer.js";
import type { Invocation } from "./invocation.js";
import { open } from "./open.js";
import { settingsOf } from "./settings.js";

/** `why`. */
export async function why(invocation: Invocation): Promise<number> {
  const { operands, output } = invocation;
  const { catalog, request } = await open(invocation, operands);
  const result = await catalog.why(operands[0], request);
  if (!result.ok) return reportFailure(output, result, "answer");
  output.result(result, () =>
    result.chains.flatMap((chain, index) => [...(index > 0 ? [""] : []), ...chainLines(chain)]),
  );
  return Status.done;
}

/** `why-not`. */
export async function whyNot(invocation: Invocation): Promise<number> {
  const { operands, output } = invocation;
  const { catalog, request } = await open(invocation, operands);
  const result = await catalog.whyNot(operands[0], request);
  if (!result.ok) return reportFailure(output, result, "answer");
  output.result(result, () => [result.summary, ...result.details.map((detail) => `  ${detail}`)]);
  return Status.done;
}

/** `graph`. */
export async function graph(invocation: Invocation): Promise<number> {
  const { operands, options, output } = invocation;
  const result = await resolve({ ...(await settingsOf(invocation)), install: operands });
  if (!result.ok) return reportFailure(output, result, "error");
  reportNotes(output, result);
  const drawing = result.graph();
  output.result(drawing, () => (options.format === "mermaid" ? drawing.toMermaid() : drawing.toDot()).split("\n"));
  return Status.done;
}

/** `check`. */
export async function check(invocation: Invocation): Promise<number> {
  const { operands, options, output } = invocation;
  const { catalog, request } = await open(invocation, operands);
  const result = await catalog.check({
    specs: operands,
    timeLimitMs: request.timeLimitMs,
    onProgress: (done, total) => output.progress.update("Checking", done, total),
  });
  if (options.html) await (await import("./page.js")).writePage(options.html, result);
  const explain = options.explain === true;
  const broken =
    explain && output.json ? result.broken.map((entry) => ({ ...entry.explanation(), ...entry })) : result.broken;
  output.result({ ...result, broken }, () => checkLines(result, { explain }));
  return result.ok ? Status.done : Status.no;
}
