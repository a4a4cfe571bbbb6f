// The one word in which a board says why it has no fix, with the cause and the remedy.

const REASONS = new Map([
  [
    'dark',
    'no light reaches the diodes. Switch a base station on and face the diodes to it; then check their power and wiring.',
  ],
  [
    'nosync',
    'the diodes see light, but not the rhythm of a base station. Shade them from sun and lamps, and check that the station is of the version that this board reads. Version 2 stations need pharos flash --front-end ts4231 --lighthouse 2, or a Lighthouse deck.',
  ],
  [
    'hidden',
    'too few diodes see both sweeps of one station. Turn the board to face a station, and clear the line of sight.',
  ],
  [
    'misfit',
    'no pose of this rig explains the light. Check the order of the diodes and the rig that was flashed, and cover mirrors.',
  ],
  ['far', 'the rig is too small to be placed by one station from this far. Let a second station see it, or go nearer.'],
  [
    'astray',
    'the station in sight has no place in the world frame. Wait a few seconds for its id, or flash a stations file that has it. Without one, only the first station counts.',
  ],
]);

export const explainState = (state: string): string =>
  REASONS.get(state) ?? `the board reports "${state}". Run pharos doctor.`;
