import { expect, test } from 'vitest';
import { planFirmware } from '../../../host/board/flash/plan.js';
import { codedScene } from '../../board/coded-trial.js';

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
