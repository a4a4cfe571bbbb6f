import { COMMAND_SAMPLE } from '../../program/coded/sampling.js';
import type { Command } from '../native-engine.js';
import { settings } from '../settings.js';

/** Tells the core whose data lines are on the two pins that it can sample. Returns what stops that. */
export function startSampling(_: unknown, command: Command): () => void {
  const pins = settings().dataPins as string[];
  command(COMMAND_SAMPLE, pins.indexOf('B14') + 1 + (pins.indexOf('B15') + 1) * 256);
  return () => command(COMMAND_SAMPLE, 0);
}
