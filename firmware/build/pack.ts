// Packs a heap for unpack.h. The heap is mostly empty arrays, and rows of like objects.
import type { Heap } from './heap.js';

// Each step is a number whose two low bits are its kind. The rest says:
/** how many words stay zero, or with 0 that the next number is a word; */
const SKIP = 0;
/** the length in words of an array of zeros, or with 0 that the heap ends; */
const ARRAY = 1;
/** an address, as twice its distance in words from the address before it or else from its place, inverted if negative; */
const ADDRESS = 2;
/** how many words repeat. The next number says from how far back. */
const COPY = 3;
/** The high half of a NaN, with which unpack.h marks the addresses. */
const MARK = 0x7fc0;
/** No repeat that starts with so many zeros is looked for. */
const LONG_GAP = 32;

/** A way to pack so many words. */
interface Step {
  bytes: number[];
  words: number;
}

/** Seven bits a byte, the high ones first. All bytes but the last have their eighth bit set. */
const bytesOf = (value: number, more = 0): number[] => [
  ...(value >>> 7 ? bytesOf(value >>> 7, 128) : []),
  (value & 127) | more,
];

const step = (words: number, kind: number, ...[value, ...more]: number[]): Step => ({
  bytes: [value * 4 + kind, ...more].flatMap((number) => bytesOf(number)),
  words,
});

/** `values` has each address as its distance, so that like objects are equal. */
function* stepsFrom(at: number, values: Int32Array, isAddress: boolean[]): Generator<Step> {
  const runOf = (holds: (place: number) => boolean, start: number): number => {
    let end = start;
    while (end < values.length && holds(end)) end++;
    return end - start;
  };
  const isZero = (place: number): boolean => values[place] === 0 && !isAddress[place];
  const value = values[at];
  const zeros = runOf(isZero, at);
  const apart = value - (isAddress[at - 1] ? values[at - 1] : 0);
  if (isAddress[at]) yield step(1, ADDRESS, (apart << 1) ^ (apart >> 31));
  else if (zeros > 0) yield step(zeros, SKIP, zeros);
  else if (value > 0 && runOf(isZero, at + 1) >= value) yield step(value + 1, ARRAY, value);
  else yield step(1, SKIP, 0, value);
  let longest = zeros;
  for (let back = 1; back <= at && zeros < LONG_GAP; back++) {
    const count = runOf(
      (place) => values[place] === values[place - back] && isAddress[place] === isAddress[place - back],
      at,
    );
    if (count > longest) yield step(count, COPY, count, back);
    longest = Math.max(longest, count);
  }
}

export function packHeap({ words, isAddress }: Heap): Uint8Array {
  if (words.some((word) => word >>> 16 === MARK)) throw new Error('A constructor has stored a NaN.');
  const values = words.map((word, at) => (isAddress[at] ? word / 4 - at : word));
  // From the end: the fewest bytes for all from each word on, and the first step of those.
  const sizes = new Array<number>(words.length).fill(Infinity).concat(0);
  const firsts: Step[] = [];
  for (let at = words.length - 1; at >= 0; at--) {
    for (const each of stepsFrom(at, values, isAddress)) {
      const size = each.bytes.length + sizes[at + each.words];
      if (size < sizes[at]) [sizes[at], firsts[at]] = [size, each];
    }
  }
  const bytes: number[] = [];
  for (let at = 0; at < words.length; at += firsts[at].words) bytes.push(...firsts[at].bytes);
  return Uint8Array.of(...bytes, ARRAY);
}
