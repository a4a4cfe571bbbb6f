/** Many short lists of integers in two flat arrays: list i is `items` from `starts[i]` up to `starts[i + 1]`. */
export class IndexLists {
  constructor(
    readonly starts: Int32Array,
    readonly items: Int32Array,
  ) {}

  /** `fill(i, add)` is called once for each list, in order. */
  static build(count: number, fill: (list: number, add: (item: number) => void) => void): IndexLists {
    const starts = new Int32Array(count + 1);
    let items = new Int32Array(count + 1);
    let length = 0;
    const add = (item: number): void => {
      if (length === items.length) {
        const full = items;
        items = new Int32Array(2 * length);
        items.set(full);
      }
      items[length++] = item;
    };
    for (let list = 0; list < count; list++) {
      fill(list, add);
      starts[list + 1] = length;
    }
    return new IndexLists(starts, items.subarray(0, length));
  }

  /** List k holds, in order, every index at which `keys` is k. Negative keys are left out. */
  static byKey(keys: Int32Array, count: number): IndexLists {
    const starts = new Int32Array(count + 1);
    for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) starts[keys[i] + 1]++;
    for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
    const next = starts.slice();
    const items = new Int32Array(starts[count]);
    for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) items[next[keys[i]]++] = i;
    return new IndexLists(starts, items);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  at(list: number): Int32Array {
    return this.items.subarray(this.starts[list], this.starts[list + 1]);
  }

  /** For each item below `count`, the lists that hold it. */
  transposed(count: number): IndexLists {
    const owners = new Int32Array(this.items.length);
    for (let list = 0; list < this.count; list++) owners.fill(list, this.starts[list], this.starts[list + 1]);
    const { starts, items } = IndexLists.byKey(this.items, count);
    return new IndexLists(
      starts,
      items.map((place) => owners[place]),
    );
  }
}

/**
 * Splits the items below `count` into the groups that `links` join, where each list links all that it holds. A group
 * comes in breadth-first order from one of its far ends, so that linked items stand close together.
 */
export function connectedGroups(links: IndexLists, count: number): number[][] {
  const linksOf = links.transposed(count);
  const [itemPass, linkPass] = [new Uint8Array(count), new Uint8Array(links.count)];
  const spread = (seed: number, pass: number): number[] => {
    const reached = [seed];
    itemPass[seed] = pass;
    for (const item of reached) {
      for (const link of linksOf.at(item)) {
        if (linkPass[link] === pass) continue;
        linkPass[link] = pass;
        for (let i = links.starts[link]; i < links.starts[link + 1]; i++) {
          if (itemPass[links.items[i]] !== pass) reached.push(links.items[i]);
          itemPass[links.items[i]] = pass;
        }
      }
    }
    return reached;
  };
  const groups: number[][] = [];
  for (let seed = 0; seed < count; seed++) {
    if (itemPass[seed] > 0) continue;
    const group = spread(seed, 1);
    groups.push(spread(group[group.length - 1], 2));
  }
  return groups;
}
