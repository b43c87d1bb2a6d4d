export { MANAGER_NAMES, type ManagerName } from "./table.js";
