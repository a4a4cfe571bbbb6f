// The options that `calibrate frame` and `setup` share.
import { type Command, InvalidArgumentError } from 'commander';
import type { KnownDistance } from '../calibrate/frame/taped-scale.js';
import { finiteNumber, positiveNumber } from './options.js';

export interface FrameFlags {
  distance?: KnownDistance[];
  height?: number;
}

export function knownDistance(text: string): KnownDistance {
  const [, from = '1', to = '2', metres] = /^(?:(\d+)-(\d+)=)?([^=]*)$/.exec(text) ?? [];
  if (metres === undefined) throw new InvalidArgumentError('Give metres, as 1.5, or two marks and metres, as 1-3=1.5.');
  return { from: Number(from), to: Number(to), metres: positiveNumber(metres) };
}

export const addFrameOptions = (command: Command): Command =>
  command
    .option(
      '--distance <metres>',
      'the measured distance between the first two marks, which sets the scale; 1-3=METRES for others; may be repeated',
      (text, earlier: KnownDistance[] = []) => [...earlier, knownDistance(text)],
    )
    .option(
      '--height <metres>',
      'how far above the floor the diodes are when the board rests (default: 0)',
      finiteNumber,
    );
