/** New text for some lines, by their place; an empty text takes the line out. */
type Edit = ReadonlyMap<number, string>;

/** Tells for each case whether it still shows the fault. */
export type Judge = (cases: readonly (readonly string[])[]) => boolean[];

function apply(lines: readonly string[], edit: Edit): string[] {
  return lines.map((line, at) => edit.get(at) ?? line).filter(Boolean);
}

/** The removals of a repository, of a package, or of one other line. */
function removals(lines: readonly string[]): Edit[] {
  return lines.flatMap((line, start) => {
    if (/^(system|repo system|result) /.test(line)) return [];
    const inner = line.startsWith("repo ") ? /^#>/ : line.startsWith("#>=Pkg") ? /^#>(?!=Pkg)/ : undefined;
    const edit = new Map([[start, ""]]);
    for (let at = start + 1; at < lines.length && inner?.test(lines[at]); at++) edit.set(at, "");
    return edit;
  });
}

function without<Item>(items: readonly Item[]): Item[][] {
  return items.map((_, at) => items.toSpliced(at, 1));
}

function simplerDeps(dep: string): string[] {
  const atoms = dep.match(/(?<![\w:(/])\(*[a-z](?: [<=>]+ [\d-]+)?(?![\w:])/g) ?? [];
  return [
    ...atoms.map((atom) => atom.replaceAll("(", "")),
    dep.replace(/ [<=>]+ [\d-]+/, ""),
    dep.replace(/ <ELSE> .*/, ""),
    dep.replace(/ \. \w+/, ""),
  ];
}

function simplerJobs(line: string): string[] {
  const [, head, kind, what, flags] = /^(job \w+) (\w+) (.*?)(?: \[(.*)\])?$/.exec(line) ?? [];
  const spell = (target: string, words: readonly string[]): string =>
    `${head} ${target}${words.length > 0 ? ` [${words}]` : ""}`;
  const words = flags?.split(",") ?? [];
  const members = what.split(" ");
  const targets = kind === "name" || kind === "provides" ? simplerDeps(what).map((dep) => `${kind} ${dep}`) : [];
  if (kind === "oneof" && members.length > 1)
    targets.push(...without(members).map((rest) => `oneof ${rest.join(" ")}`));
  return [
    ...without(words).map((rest) => spell(`${kind} ${what}`, rest)),
    ...targets.map((target) => spell(target, words)),
  ];
}

function simplerSelections(line: string): string[] {
  const start = line.lastIndexOf(" ") + 1;
  const flags = line.slice(start).split(",");
  return flags.length > 1 ? without(flags).map((rest) => `${line.slice(0, start)}${rest}`) : [];
}

function simplerLines(line: string): string[] {
  const [first, ...words] = line.split(" ");
  if (first === "job" && words[1].startsWith("selection")) return simplerSelections(line);
  if (first === "job") return simplerJobs(line);
  if (first === "repo") return [`repo ${words[0]} 0 ${words.slice(2).join(" ")}`];
  if (first.endsWith("flags"))
    return words.length > 1 ? without(words).map((rest) => `${first} ${rest.join(" ")}`) : [];
  if (first === "#>=Prq:") return [line.replace("Prq", "Req")];
  if (first === "#>=Pkg:") return [line.replace(/ (i.86|ppc)$/, " x86_64")];
  return first.startsWith("#>=") ? simplerDeps(words.join(" ")).map((dep) => `${first} ${dep}`) : [];
}

function simplifications(lines: readonly string[]): Edit[] {
  return lines.flatMap((line, at) =>
    [...new Set(simplerLines(line))].filter((text) => text !== line).map((text) => new Map([[at, text]])),
  );
}

/** Applies as many of the edits as keep the fault. Undefined if none does. */
function shrinkOnce(lines: readonly string[], edits: readonly Edit[], judge: Judge): string[] | undefined {
  const verdicts = judge(edits.map((edit) => apply(lines, edit)));
  let combined: Edit = new Map();
  const candidates = edits
    .filter((_, at) => verdicts[at])
    .map((edit) => {
      combined = new Map([...edit, ...combined]);
      return apply(lines, combined);
    });
  return candidates.length < 2 ? candidates[0] : candidates[Math.max(0, judge(candidates).lastIndexOf(true))];
}

/** A case that still shows the fault, from which no single part can be taken or simplified. */
export function shrink(original: readonly string[], judge: Judge): readonly string[] {
  for (let lines = original; ; ) {
    const smaller = shrinkOnce(lines, removals(lines), judge) ?? shrinkOnce(lines, simplifications(lines), judge);
    if (smaller === undefined) return lines;
    lines = smaller;
  }
}
