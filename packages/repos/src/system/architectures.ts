import type { Distribution } from "@solvkit/core";
import type { Context } from "../plan/context.js";

/** The architectures that a system's package manager is set to, as far as it says. */
export function systemArchs(context: Context, dist: Distribution): { main: string | undefined; foreign: string[] } {
  const words = (path: string): string[] => (context.root && context.textInRoot(path).match(/[\w.-]+/g)) || [];
  if (dist === "deb") {
    // dpkg lists its own architecture first.
    const [main, ...foreign] = words("var/lib/dpkg/arch");
    return { main, foreign };
  }
  return { main: dist === "apk" ? words("etc/apk/arch")[0] : undefined, foreign: [] };
}
