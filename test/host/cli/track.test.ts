import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { stationsText } from '../../../host/formats/stations-file.js';
import { packagePath } from '../../../host/package-root.js';
import { makeScene, pulsesCsv } from '../../../host/simulate/lighthouse/index.js';
import { track } from '../../../host/track/track.js';
import { pharos, startPharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';
import { collect } from '../board/support.js';

const scratch = useScratch();
const scene = makeScene({ stationCount: 2, motion: 'still' });
const input = [...pulsesCsv(scene, { seconds: 4, clockHz: 84e6 })].join('');
const drafts = () => readdirSync(scratch('.')).filter((name) => name.endsWith('.tmp'));

describe('pharos track', () => {
  it('prints the poses of standard input, in the frame of a stations file', async () => {
    const stations = scratch('room.yaml', stationsText(scene.stations));
    const { status, stdout, stderr } = await pharos(['track', '-', '--clock', '84MHz', '--stations', stations], {
      input,
    });
    const lines = stdout.trimEnd().split('\n');
    expect([status, lines[0]]).toEqual([0, 't,x,y,z,qw,qx,qy,qz,rms,hits,flags']);
    expect(lines.at(-1).split(',').slice(1, 8).map(Number)).toEqual(
      scene.motion(0).map((value) => expect.closeTo(value, 2)),
    );
    expect(stderr).toContain(`${lines.length - 1} poses`);
  });

  it('writes --out, and prints only the summary for --json', async () => {
    const { id } = scene.stations[1];
    const options = [
      '--clock',
      '84e6',
      '--station',
      id.toLowerCase(),
      '--method',
      'refined',
      '--format',
      'tum',
      '--json',
    ];
    const { stdout } = await pharos(['track', scratch('pulses.csv', input), '--out', scratch('poses.txt'), ...options]);
    const poses = readFileSync(scratch('poses.txt'), 'utf8').trimEnd().split('\n').length;
    expect(JSON.parse(stdout)).toMatchObject({ kind: 'pulses', method: 'refined', world: id, poses });
  });

  it.each([
    ['no fix', 1, 'timestamp,sensor,length\n1,2,3\n', /^pharos: no fix in standard input: .*\n$/],
    ['a bad line after good poses', 2, `${input}1,x,3\n`, /^pharos: standard input, line \d+: column sensor .*\n$/],
  ])('leaves --out as it was on %s', async (_, expected, text, message) => {
    const out = scratch('kept.csv', 'old');
    const { status, stdout, stderr } = await pharos(['track', '-', '--clock', '84e6', '--out', out], { input: text });
    expect([status, stdout, readFileSync(out, 'utf8'), drafts()]).toEqual([expected, '', 'old', []]);
    expect(stderr).toMatch(message);
  });

  it('leaves nothing behind when it is interrupted', async () => {
    const out = scratch('interrupted.csv', 'old');
    const { child, done } = startPharos(['track', '-', '--clock', '84e6', '--out', out]);
    child.stdin.write(input);
    await vi.waitUntil(() => drafts().some((name) => readFileSync(scratch(name)).length > 0), {
      timeout: 500_000,
      interval: 200,
    });
    child.kill('SIGINT');
    await done;
    expect([child.signalCode, readFileSync(out, 'utf8'), drafts()]).toEqual(['SIGINT', 'old', []]);
  });
});

it('--skip leaves poses out of a format that has no flags, and says how many', async () => {
  const path = packagePath('test/released/5456517/board.mcap');
  const options = { body: [0, 0, 1.2, 1, 0, 0, 0] };
  const all = await collect(track(path, options));
  const kept = all.filter(({ flags }) => !flags.includes('rough'));
  const { stdout, stderr } = await pharos(['track', path, '--format', 'tum', '--body', '0,0,1.2', '--skip', 'rough']);
  const rows = stdout.trim().split('\n');
  expect([kept.length > 0, kept.length < all.length, rows.length]).toEqual([true, true, kept.length]);
  expect(Number(rows[0].split(' ')[3])).toBeCloseTo(kept[0].pose[2], 6);
  expect(stderr).toContain(`--skip left out ${all.length - kept.length} of them.`);
});
