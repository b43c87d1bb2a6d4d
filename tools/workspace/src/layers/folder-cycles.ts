/** One import of values within a package. The paths are of files, from the top of the workspace. */
export interface Link {
  readonly from: string;
  readonly to: string;
  readonly line: number;
}

/** For each folder or file, what it imports among its siblings, with the first import that does so. */
type Graph = Map<string, Map<string, Link>>;

/** A folder ends in a slash. */
const isFolder = (place: string): boolean => place.endsWith("/");

/** Each import counts where its two paths part: between two entries of one folder. */
function siblingGraph(links: readonly Link[]): Graph {
  const graph: Graph = new Map();
  for (const link of links) {
    const paths = [link.from, link.to].map((path) => path.replace(/\.[cm]?[jt]s$/, "").split(/(?<=\/)/));
    const parting = paths[0].findIndex((part, at) => part !== paths[1][at]);
    if (parting < 0) continue;
    const [from, to] = paths.map((parts) => parts.slice(0, parting + 1).join(""));
    const targets = graph.get(from) ?? new Map<string, Link>();
    if (!targets.has(to)) graph.set(from, targets.set(to, link));
  }
  return graph;
}

/** The imports along a shortest way from `start` to each place that it reaches. */
function waysFrom(graph: Graph, start: string): Map<string, Link[]> {
  const ways = new Map<string, Link[]>([[start, []]]);
  for (const [place, way] of ways) {
    for (const [next, link] of graph.get(place) ?? []) if (!ways.has(next)) ways.set(next, [...way, link]);
  }
  return ways;
}

/** A message for each group of folders that depend on each other, with the imports of its shortest cycle. */
export function findFolderCycles(links: readonly Link[]): string[] {
  const graph = siblingGraph(links);
  const folders = [...graph.keys()].filter(isFolder).sort();
  const ways = new Map(folders.map((folder) => [folder, waysFrom(graph, folder)]));
  const cycleOf = (a: string, b: string): Link[] => {
    const [there, back] = [ways.get(a)?.get(b), ways.get(b)?.get(a)];
    return there && back ? [...there, ...back] : [];
  };
  return folders.flatMap((first) => {
    const group = folders.filter((other) => other === first || cycleOf(first, other).length > 0);
    if (group.length < 2 || group[0] !== first) return [];
    const cycles = group.flatMap((a, at) => group.slice(at + 1).map((b) => cycleOf(a, b)));
    const shortest = cycles.reduce((best, cycle) => (cycle.length < best.length ? cycle : best));
    const parent = first.replace(/[^/]+\/$/, "");
    const local = (path: string): string => path.slice(parent.length);
    const steps = shortest.map(({ from, line, to }) => `\n  ${from}:${line} imports ${local(to)}`);
    return `${parent}: the folders ${group.map(local).join(", ")} import each other, for example${steps.join("")}`;
  });
}
