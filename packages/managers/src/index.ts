export type { MendedAdvisory, VersionStanding, WorldChange } from "./outcome-details.js";
export { MANAGER_NAMES, type ManagerName } from "./table.js";
