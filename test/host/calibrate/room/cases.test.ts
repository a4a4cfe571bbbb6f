import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { readWalk } from '../../../../host/calibrate/read-walk.js';
import { calibrateStations } from '../../../../host/calibrate/stations/calibrate-stations.js';
import { readStations } from '../../../../host/formats/stations-file.js';
import { evenlyChosen } from '../../../../host/math/evenly-chosen.js';
import { DEGREE } from '../../../../host/math/units.js';
import { stationErrors } from '../../../support/simulated-walk.js';

const casePath = (name) => fileURLToPath(new URL(`../../../cases/${name}`, import.meta.url));

it('says which station was bumped and when, and places it where it is now', async () => {
  const walk = await readWalk(casePath('bumped-during-walk/pulses.csv.gz'));
  const result = calibrateStations({ ...walk, moments: evenlyChosen(walk.moments, 100) });
  expect(result.summary.verdict).toBe('doubtful');
  expect(result.summary.warnings).toEqual([expect.stringMatching(/^station DBDF8E46 moved at (9\.9|10\.[01]) s/)]);
  const stations = await readStations(casePath('bumped-during-walk/truth-after.yaml'));
  for (const { position, rotation } of stationErrors({ stations }, result)) {
    expect(position).toBeLessThan(0.003);
    expect(rotation).toBeLessThan(0.05 * DEGREE);
  }
});

it('refuses a rig in centimetres, by the name of the unit', async () => {
  const walk = await readWalk(casePath('rig-in-cm/deck.bin'), { rig: casePath('rig-in-cm/rig.json') });
  expect(() => calibrateStations(walk)).toThrow(/seems to be in centimetres, which would make it 3\.0 m\./);
});
