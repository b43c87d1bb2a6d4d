import type { Attributes, AttributeValue, Repo } from "@solvkit/core";

function plain(item: AttributeValue): unknown {
  if (item.type === "void") return true;
  if (item.type === "id" || item.type === "idArray") return item.value.toString();
  if (item.type === "file") return item.directory + item.name;
  if (item.type === "diskUsage") return [item.directory, item.kib, item.files];
  if (item.type === "checksum") return `${item.value.type}:${item.value.hex}`;
  if (item.type === "binary") return [...item.value];
  return item.type === "struct" ? attributesOf(item.value) : item.value;
}

/** All values as plain data, under their keys without `solvable:`. Arrays stay arrays, with their markers. */
export function attributesOf(owner: Attributes): Record<string, unknown> {
  return Object.fromEntries(
    owner.keys().map((key) => {
      const items = owner.lookup(key);
      const isArray = ["idArray", "file", "diskUsage", "struct"].includes(items[0].type);
      return [key.replace(/^solvable:/, ""), isArray ? items.map(plain) : plain(items[0])];
    }),
  );
}

/** {@link attributesOf} each solvable. */
export function solvablesOf(repo: Repo): Record<string, unknown>[] {
  return repo.solvables().map(attributesOf);
}

/** `CODE: message` of the error that the work ends with. */
export function refusalOf(work: () => unknown): string {
  try {
    work();
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
  return "no error";
}
