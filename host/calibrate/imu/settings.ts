import { InputError } from '../../errors.js';

const LOWEST_CUTOFF_HZ = 0.05;
const HIGHEST_CUTOFF_HZ = 10;
const SHORTEST_MEMORY_SECONDS = 1;

export function checkSettings({ cutoffHz, memorySeconds }: { cutoffHz?: number; memorySeconds?: number }): void {
  if (cutoffHz !== undefined && !(cutoffHz >= LOWEST_CUTOFF_HZ && cutoffHz <= HIGHEST_CUTOFF_HZ))
    throw new InputError(
      `a cut-off of ${cutoffHz} Hz cannot work. Give ${LOWEST_CUTOFF_HZ} to ${HIGHEST_CUTOFF_HZ} Hz.`,
    );
  if (memorySeconds !== undefined && !(memorySeconds >= SHORTEST_MEMORY_SECONDS))
    throw new InputError(`a memory of ${memorySeconds} s is too short. Give ${SHORTEST_MEMORY_SECONDS} s or more.`);
}
