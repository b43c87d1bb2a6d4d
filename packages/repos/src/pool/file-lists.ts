import type { Repo } from "@solvkit/core";
import { codeOf } from "@solvkit/errors/internal";
import { definitionsOf } from "../config/entries.js";
import type { Definition } from "../definition.js";
import { urlOf } from "../definition.js";
import type { LoadOptions } from "../options.js";
import { Context, withContext } from "../plan/context.js";
import type { Input, RepoPlan } from "../plan/plan.js";
import { RemoteFolder } from "../remote/remote-folder.js";
import { RemoteSite } from "../remote/remote-site.js";
import { readInputs } from "./read-input.js";

async function fetchOne(plan: RepoPlan, definition: Definition, context: Context): Promise<Input | undefined> {
  const { fileLists, mirrors, source } = plan;
  if (typeof fileLists !== "object" || mirrors.length === 0) return undefined;
  const network = await context.network();
  const remote = { definition, network, context, folder: new RemoteFolder(definition, network, context) };
  try {
    const fetched = await new RemoteSite(remote, mirrors, source.trust).get(fileLists);
    return fetched && { reader: "rpm-md", path: fetched.file, label: fetched.label };
  } catch (error) {
    if (!["NOT_FOUND", "OFFLINE"].includes(codeOf(error))) throw error;
    context.warn(`${(error as Error).message}; only the paths in primary are known`);
    return undefined;
  }
}

/** Fetches the file lists of repositories and reads them in. Tells whether there were any. */
export function fetchFileLists(missed: readonly [Repo, RepoPlan][], options: LoadOptions): Promise<boolean> {
  return withContext(new Context(options), async (context) => {
    const definitions = await definitionsOf(context);
    const inputs = await Promise.all(
      missed.map(([, plan]) => {
        const definition = definitions.find((one) => urlOf(one) === plan.source.url);
        return definition && fetchOne(plan, definition, context);
      }),
    );
    const steps = inputs.flatMap((input, index) => (input ? [[missed[index][0], input] as const] : []));
    await readInputs(steps, context);
    return steps.length > 0;
  });
}
