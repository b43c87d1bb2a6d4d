export type { MendedAdvisory, WorldChange } from "./outcome-details.js";
export { MANAGER_NAMES, type ManagerName } from "./table.js";
