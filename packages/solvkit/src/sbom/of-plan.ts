import { isPseudoName } from "@solvkit/managers/internal";
import type { Session } from "../catalog/session.js";
import type { Plan } from "../plan/plan.js";
import { referenceTo } from "../reference.js";
import { componentsOfPool, nameOfRequest } from "./inventory.js";
import { formatSbom, type SbomFormatOptions } from "./write.js";

/** The SBOM of the packages that a plan installs. */
export async function sbomOfPlan(session: Session, plan: Plan, options: SbomFormatOptions): Promise<string> {
  const { transaction, requested } = plan;
  const added = transaction.newSolvables().filter(({ name }) => !isPseudoName(name));
  const components = componentsOfPool(
    session,
    added,
    transaction.installedResult(),
    await session.loaded.filesOf(added),
  );
  const name = nameOfRequest(requested.map((solvable) => solvable.name));
  return formatSbom({ name, components, requested: requested.map(referenceTo) }, options);
}
