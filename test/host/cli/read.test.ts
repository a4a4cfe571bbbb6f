import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PoseDisplay } from '../../../host/cli/pose-display.js';
import { pharos, startPharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';
import { line, poseLine, poseLines, tcpBoard, until } from '../board/support.js';
import { reportOf, udpListener } from '../outputs/support.js';

const scratch = useScratch();
const rowsOf = (text) => text.trim().split('\n');

async function readFrom(text, options = []) {
  const board = await tcpBoard((socket) => socket.write(text));
  const run = startPharos(['read', '--port', board.port, ...options]);
  onTestFinished(() => void [board.close(), run.child.kill('SIGKILL')]);
  return run;
}

test('prints the poses, says why there is no fix once each time, and owns up to losses at Ctrl-C', async () => {
  const dark = line('status 0 dark') + line('status 1 dark');
  const { child, printed, done } = await readFrom(
    dark + poseLine(0) + poseLine(1).replace('0.1', '0.7') + line('status 2 fix') + poseLine(2),
  );
  await until(() => rowsOf(printed.stdout).length === 3);
  child.kill('SIGINT');
  const { status, stdout, stderr } = await done;
  expect([status, rowsOf(stdout)[0]]).toEqual([0, 't,x,y,z,qw,qx,qy,qz,rms,hits,flags']);
  expect(rowsOf(stdout)[2].split(',').map(Number)).toEqual([0.016667, 0.1, 0.2, -1.3, 1, 0, 0, 0, 35e-6, 8, 0]);
  expect(rowsOf(stderr)).toEqual([
    expect.stringMatching(/no fix: no light.*Switch a base station on/),
    'pharos: tracking.',
    'pharos: warning: lost 1 damaged line, 1 pose.',
  ]);
});

test("sends each pose to OSC and opentrack, in the axes of the board's world", async () => {
  const [osc, opentrack] = [await udpListener(), await udpListener()];
  const room = line('known 0 model=1 place=0,0,2,1,0,0,0') + line('setup known=1');
  await readFrom(poseLine(0) + room + poseLines(1, 2), ['--osc', osc.address, '--opentrack', opentrack.address]);
  await until(() => osc.packets.length === 3 && opentrack.packets.length === 3);
  expect(osc.packets[2].readFloatBE(36)).toBeCloseTo(-1.3, 6);
  for (const packet of opentrack.packets)
    expect([0, 8, 16].map((at) => packet.readDoubleLE(at))).toEqual([20, -130, -10]);
});

test('with no pose in its time it has no answer', async () => {
  const { status, stdout, stderr } = await (await readFrom('>', ['--seconds', '0.2'])).done;
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/no Pharos lines come from tcp:.*pharos flash/);
});

test('ends quietly when its reader leaves, as head does', async () => {
  const { child, done } = startPharos(['read', '--port', 'sim', '--format', 'tum']);
  const [text] = await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(rowsOf(text)[0].split(' ')).toHaveLength(8);
  expect(await done).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  [() => ['--port', scratch('ttyACM9')], /there is no port/],
  [() => ['--port', 'sim', '--osc', '9000'], /--osc 9000 is not an address/],
])('bad usage gets one line and status 2 (%#)', async (options, words) => {
  const { status, stdout, stderr } = await pharos(['read', ...options()]);
  expect([status, stdout, rowsOf(stderr)]).toEqual([2, '', [expect.stringMatching(words)]]);
});

test('on a terminal each board has one line, which is written over, and says when its poses stop', () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] });
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => void [write.mockRestore(), vi.useRealTimers()]);
  const display = new PoseDisplay(['a', 'b']);
  const turnedLeft = { board: 'a', pose: [1, -2, 0.5, Math.SQRT1_2, 0, 0, Math.SQRT1_2], flags: ['rough'] };
  for (let i = 0; i < 3; i++) display.show(reportOf(turnedLeft));
  vi.advanceTimersByTime(100);
  const first = 'a: xyz  1.000 -2.000  0.500 m ±3.0 mm  rough  yaw pitch roll   90    0    0  3 Hz'.slice(0, 79);
  expect(write.mock.calls).toEqual([[`\r\x1b[J${first}\nb: no pose\x1b[1A\r`]]);
  vi.advanceTimersByTime(500);
  display.close();
  expect(write.mock.lastCall).toEqual(['\r\x1b[Ja: no pose\nb: no pose\n']);
});

test('two boards are printed with their names, their sigmas and Unix times', async () => {
  const { child, printed, done } = startPharos(['read', '--port', 'a=sim:room', '--port', 'sim:room', '--full']);
  await until(() => /,a\n/.test(printed.stdout) && /,board2\n/.test(printed.stdout));
  child.kill('SIGINT');
  const { status, stdout } = await done;
  const [header, ...rows] = rowsOf(stdout).map((row) => row.split(','));
  expect([status, header.slice(11, 13), header.at(-1)]).toEqual([0, ['sigma', 'sigmaRotation'], 'board']);
  expect(Math.abs(rows[0][0] - Date.now() / 1000)).toBeLessThan(600);
  expect(Number(rows[0][11])).toBeGreaterThan(0);
});
