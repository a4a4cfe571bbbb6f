// Where each parameter of a problem stands in the normal equations, worked out once.
import { connectedGroups, IndexLists } from '../index-lists.js';
import type { Block } from './blocks.js';
import type { Observations, Problem } from './problem.js';

const isFree = (block: Block): boolean => block.held.length < block.size;

/** Observations are numbered through all their kinds. A group is one frame's observations, or one that has no frame. */
export class Layout {
  /** The free frames, which are also the first groups, and then every other block. */
  readonly blocks: Block[];
  readonly frameCount: number;
  /** The number of each kind's first observation. */
  readonly kindStarts: number[] = [0];
  readonly blocksOfObservation: IndexLists;
  readonly observationsOfGroup: IndexLists;
  /** The shared columns that a group touches, rising. */
  readonly columnsOfGroup: IndexLists;
  /** For each shared block, the groups that touch it, rising. */
  readonly groupsOfBlock: IndexLists;
  /** The first column of each free shared block, else -1. */
  readonly columnOfBlock: Int32Array;
  columnCount = 0;
  private readonly numbers = new Map<Block, number>();

  constructor({ observations, frames = [] }: Problem) {
    this.blocks = [];
    for (const frame of frames) if (isFree(frame)) this.number(frame);
    this.frameCount = this.blocks.length;
    this.blocksOfObservation = this.listBlocks(observations);
    this.observationsOfGroup = this.groupByFrame();
    this.columnOfBlock = new Int32Array(this.blocks.length).fill(-1);
    const sharedOfGroup = this.listShared();
    this.groupsOfBlock = sharedOfGroup.transposed(this.blocks.length);
    this.assignColumns(sharedOfGroup);
    this.columnsOfGroup = IndexLists.build(sharedOfGroup.count, (group, add) => {
      for (let i = sharedOfGroup.starts[group]; i < sharedOfGroup.starts[group + 1]; i++) {
        const block = sharedOfGroup.items[i];
        for (let k = 0; k < this.blocks[block].size; k++) add(this.columnOfBlock[block] + k);
      }
    });
    for (let group = 0; group < sharedOfGroup.count; group++) this.columnsOfGroup.at(group).sort();
  }

  /** The first column of a block, or -1 when it is a frame, wholly held or never observed. */
  columnOf(block: Block): number {
    return this.columnOfBlock[this.numbers.get(block) ?? -1] ?? -1;
  }

  get shared(): Block[] {
    return this.blocks.filter((_, block) => this.columnOfBlock[block] >= 0);
  }

  /** For each shared column, the lowest that is coupled to it once the frames are eliminated. */
  firstColumns(): Int32Array {
    const { starts, items, count } = this.columnsOfGroup;
    const first = Int32Array.from({ length: this.columnCount }, (_, column) => column);
    for (let group = 0; group < count; group++) {
      const lowest = items[starts[group]];
      for (let i = starts[group]; i < starts[group + 1]; i++) first[items[i]] = Math.min(first[items[i]], lowest);
    }
    return first;
  }

  private number(block: Block): number {
    const known = this.numbers.get(block);
    if (known !== undefined) return known;
    this.numbers.set(block, this.blocks.length);
    return this.blocks.push(block) - 1;
  }

  private listBlocks(kinds: readonly Observations[]): IndexLists {
    const { kindStarts } = this;
    for (const [kind, { count }] of kinds.entries()) kindStarts.push(kindStarts[kind] + count);
    let kind = 0;
    return IndexLists.build(kindStarts[kinds.length], (observation, add) => {
      while (observation >= kindStarts[kind + 1]) kind++;
      for (const block of kinds[kind].blocksOf(observation - kindStarts[kind])) add(this.number(block));
    });
  }

  private groupByFrame(): IndexLists {
    const { starts, items, count } = this.blocksOfObservation;
    const groups = new Int32Array(count).fill(-1);
    let groupCount = this.frameCount;
    for (let observation = 0; observation < count; observation++) {
      for (let i = starts[observation]; i < starts[observation + 1]; i++) {
        if (items[i] >= this.frameCount) continue;
        if (groups[observation] >= 0) throw new RangeError('an observation may depend on only one frame');
        groups[observation] = items[i];
      }
      if (groups[observation] < 0) groups[observation] = groupCount++;
    }
    return IndexLists.byKey(groups, groupCount);
  }

  private listShared(): IndexLists {
    const { observationsOfGroup: members, blocksOfObservation: used } = this;
    const lastGroup = new Int32Array(this.blocks.length).fill(-1);
    return IndexLists.build(members.count, (group, add) => {
      for (let member = members.starts[group]; member < members.starts[group + 1]; member++) {
        const observation = members.items[member];
        for (let i = used.starts[observation]; i < used.starts[observation + 1]; i++) {
          const block = used.items[i];
          if (block >= this.frameCount && lastGroup[block] !== group && isFree(this.blocks[block])) add(block);
          lastGroup[block] = group;
        }
      }
    });
  }

  /** Reversed breadth-first order (Cuthill and McKee's, without the sort by degree) keeps the envelope narrow. */
  private assignColumns(sharedOfGroup: IndexLists): void {
    for (const block of connectedGroups(sharedOfGroup, this.blocks.length).flat().reverse()) {
      if (block < this.frameCount || !isFree(this.blocks[block])) continue;
      this.columnOfBlock[block] = this.columnCount;
      this.columnCount += this.blocks[block].size;
    }
  }
}
