// Packs a heap for unpack.h. The heap is mostly zeros, and rows of like objects.
import type { Heap } from './heap.js';

// Each step is a number whose two low bits are its kind. The rest says:
/** how many words stay zero, and 0 ends the heap; */
const SKIP = 0;
/** a word, or with 0 that the next number is the word; */
const WORD = 1;
/** an address, as twice its distance in words from its own place, with all bits inverted if it lies behind; */
const ADDRESS = 2;
/** how many words repeat. The next number says from how far back. */
const COPY = 3;
/** The high half of a NaN, with which unpack.h marks the addresses. */
const MARK = 0x7fc0;

/** Seven bits a byte, the high ones first. All bytes but the last have their eighth bit set. */
const bytesOf = (value: number, more = 0): number[] => [
  ...(value >>> 7 ? bytesOf(value >>> 7, 128) : []),
  (value & 127) | more,
];
const step = (kind: number, value: number): number[] => bytesOf(value * 4 + kind);

export function packHeap({ words, isAddress }: Heap): Uint8Array {
  if (words.some((word) => word >>> 16 === MARK)) throw new Error('A constructor has stored a NaN.');
  const relative = words.map((word, at) => (isAddress[at] ? word / 4 - at : word));
  const same = (a: number, b: number): boolean => relative[a] === relative[b] && isAddress[a] === isAddress[b];
  const literal = (at: number): number[] => {
    const value = relative[at];
    if (isAddress[at]) return step(ADDRESS, (value << 1) ^ (value >> 31));
    return value > 0 && value < 1 << 26 ? step(WORD, value) : [WORD, ...bytesOf(value)];
  };
  // From the end: the shortest way to pack all from each word on.
  const best: { size: number; bytes: number[]; count: number }[] = [];
  best[words.length] = { size: 0, bytes: [], count: 0 };
  for (let at = words.length - 1; at >= 0; at--) {
    const offer = (bytes: number[], count: number): void => {
      const size = bytes.length + best[at + count].size;
      if (!(best[at]?.size <= size)) best[at] = { size, bytes, count };
    };
    let zeros = 0;
    while (relative[at + zeros] === 0 && !isAddress[at + zeros]) zeros++;
    if (zeros > 0) offer(step(SKIP, zeros), zeros);
    else offer(literal(at), 1);
    let longest = Math.max(zeros, 1);
    for (let back = 1; back <= at && zeros < 32; back++) {
      let count = 0;
      while (at + count < words.length && same(at + count, at + count - back)) count++;
      if (count > longest) offer([...step(COPY, count), ...bytesOf(back)], count);
      longest = Math.max(longest, count);
    }
  }
  const bytes: number[] = [];
  for (let at = 0; at < words.length; at += best[at].count) bytes.push(...best[at].bytes);
  return Uint8Array.of(...bytes, SKIP);
}
