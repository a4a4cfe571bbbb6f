import { beforeAll, expect, it } from 'vitest';
import { compileToWebAssembly } from '../../../firmware/build/webassembly.js';
import { useScratch } from '../../support/scratch.js';

const scratch = useScratch();
const twin = {};

beforeAll(async () => {
  const module = await compileToWebAssembly({ entry: 'firmware/native/numeric.ts', version: 1 });
  Object.assign(twin, (await WebAssembly.instantiate(module, { runtime: { allocate: () => 0 } })).instance.exports);
});

function worstError(low, high, actual, exact) {
  let worst = 0;
  for (let i = 0; i <= 20000; i++) {
    const x = Math.fround(low + ((high - low) * i) / 20000);
    worst = Math.max(worst, Math.abs(actual(x) - exact(x)));
  }
  return worst;
}

// A float32 near 1 has steps of 1.2e-7, and near pi of 2.4e-7. The light's noise is 350e-7.
it.each([
  ['sin', -20, 20, 2e-7],
  ['cos', -20, 20, 2e-7],
  ['tan', -1.1, 1.1, 7e-7],
  ['asin', -1, 1, 3e-7],
])('has %s right from %f to %f', (name, low, high, tolerance) => {
  expect(worstError(low, high, twin[name], Math[name])).toBeLessThan(tolerance);
});

it('has atan2 right all round, and keeps the precision of small angles', () => {
  const around = (atan2) => (angle) => atan2(Math.fround(3 * Math.sin(angle)), Math.fround(3 * Math.cos(angle)));
  expect(worstError(-3.14, 3.14, around(twin.atan2), around(Math.atan2))).toBeLessThan(4e-7);
  expect(twin.atan2(1e-5, 1) / 1e-5).toBeCloseTo(1, 6);
  expect(twin.sin(1e-5) / 1e-5).toBeCloseTo(1, 6);
  expect(twin.atan2(0, 0)).toBe(0);
});

it('refuses double precision, and names the function', async () => {
  const entry = scratch('double.ts', 'export function stretched(x: f32): f32 { return f32(f64(x) * 1e-60 + 1); }');
  await expect(compileToWebAssembly({ entry, version: 1 })).rejects.toThrow(/double precision[\s\S]*stretched/);
});
