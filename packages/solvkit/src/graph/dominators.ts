/** For each node: the nearest one that all paths to it pass through. `order` has each node before that one. */
export interface Dominators {
  readonly parents: Int32Array;
  readonly order: readonly number[];
}

function postorder(successors: readonly (readonly number[])[], root: number): number[] {
  const order: number[] = [];
  const next = new Int32Array(successors.length).fill(-1);
  next[root] = 0;
  for (const path = [root]; path.length > 0; ) {
    const node = path[path.length - 1];
    const child = successors[node][next[node]++];
    if (child === undefined) {
      order.push(node);
      path.pop();
    } else if (next[child] < 0) {
      next[child] = 0;
      path.push(child);
    }
  }
  return order;
}

/** Refines each node's parent to the common ancestor of its predecessors, until none changes. */
export function dominatorsOf(successors: readonly (readonly number[])[], root: number): Dominators {
  const order = postorder(successors, root);
  const rank = new Int32Array(successors.length);
  const predecessors = successors.map((): number[] => []);
  for (const [at, node] of order.entries()) {
    rank[node] = at;
    for (const child of successors[node]) predecessors[child].push(node);
  }
  const parents = new Int32Array(successors.length).fill(-1);
  parents[root] = root;
  order.pop();
  const commonAncestor = (a: number, b: number): number => {
    while (a !== b) {
      if (rank[a] < rank[b]) a = parents[a];
      else b = parents[b];
    }
    return a;
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (const node of order.toReversed()) {
      const parent = predecessors[node].filter((other) => parents[other] >= 0).reduce(commonAncestor);
      changed ||= parent !== parents[node];
      parents[node] = parent;
    }
  }
  return { parents, order };
}
