import { expect, test } from 'vitest';
import { planFirmware } from '../../../host/board/flash/plan.js';
import { record } from '../../../host/board/record.js';
import { openVirtualBoard } from '../../../host/board/virtual/virtual-board.js';
import { readMcap } from '../../../host/formats/mcap/reader.js';
import { codedScene } from '../../board/coded-trial.js';
import { expectAgreement } from '../../board/support.js';
import { tracked } from '../../shared/lighthouse/coded/playing.js';
import { useScratch } from '../../support/scratch.js';

const scratch = useScratch();
const bare = { frontEnd: 'ts4231', lighthouse: 2 };

test('stations of version 2 imply that version on TS4231s', () => {
  expect(planFirmware({ frontEnd: 'ts4231', stations: codedScene().stations }).lighthouse).toBe(2);
  expect(planFirmware({ frontEnd: 'ts4231' }).lighthouse).toBe(1);
});

test.each([
  [{ lighthouse: 2 }, /Give --front-end ts4231/],
  [{ lighthouse: 3 }, /version 1 or 2/],
  [{ frontEnd: 'deck', lighthouse: 1 }, /version 2 only/],
  [{ ...bare, engine: 'js' }, /--engine native/],
  [{ ...bare, dataPins: ['A6', 'A7', 'B13', 'B14'] }, /B13 puts out the clock/],
  [{ ...bare, dataPins: ['A6', 'A7', 'B8', 'B9'] }, /B14 and B15/],
])('%j is refused', (options, message) => {
  expect(() => planFirmware(options)).toThrow(message);
});

test("a recording of the virtual board replays to the board's own poses", async () => {
  const scene = codedScene({ stationCount: 2 });
  const port = () => openVirtualBoard({ scene, frontEnd: 'ts4231', speed: Infinity, seconds: 2 });
  const out = scratch('bare.mcap');
  await record(out, { port, seconds: 1.5 });
  const stored = [];
  for await (const batch of readMcap(out, { topics: ['/pose'] }))
    stored.push(...batch.map(({ message }) => message.pose));
  const { poses } = await tracked(out);
  expectAgreement(stored, poses, { from: 0.8, to: 1.3, atLeast: 90, tolerance: { metres: 1e-4, radians: 1e-3 } });
});
