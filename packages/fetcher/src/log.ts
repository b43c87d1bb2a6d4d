import { Logger } from "@solvkit/logger";

/** The logger of this package. */
export const log: Logger = new Logger("solvkit.fetcher");
