import type { Marks, System } from "../manager.js";

/** The packages that `extended_states` calls automatic. */
export async function readExtendedStates({ pool, root }: System): Promise<Marks> {
  const file = "var/lib/apt/extended_states";
  const { parseDeb822 } = await import("@solvkit/readers/deb");
  const stanzas = parseDeb822(root.bytes(file) ?? new Uint8Array(), { file: root.label(file) });
  const automatic = stanzas.filter((stanza) => stanza.get("Auto-Installed") === "1");
  const keys = new Set(automatic.map((stanza) => `${stanza.get("Package")} ${stanza.get("Architecture")}`));
  // apt files a package for all architectures under the machine's own.
  return ({ name, arch }) => keys.has(`${name} ${arch === "all" ? pool.arch : arch}`);
}
