import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { beaconsText, readBeacons } from '../../../host/formats/beacons-file.js';
import { camerasText, readCameras } from '../../../host/formats/cameras-file.js';
import { csvText } from '../../../host/formats/io/csv-writer.js';
import { readSightings, sightingsBytes } from '../../../host/formats/sightings-file.js';
import { fromMatrix } from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { matrixFromOmegaAlphaKappa } from '../../../shared/math/euler.js';
import { pharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';
import { fitToTruth } from '../solve/recordings.js';
import { cloud, columnsOf, named, pinhole, poseError, room, rowsOf } from '../solve/scenes.js';

const scratch = useScratch();
const HOSTILE = '=<b>x</b>';

const inputsOf = (name, { rows, cameras, rough }) => [
  scratch(`${name}-sightings.csv`, sightingsBytes(columnsOf(rows))),
  ...['--cameras', scratch(`${name}-cameras.csv`, camerasText(cameras))],
  ...['--beacons', scratch(`${name}-beacons.csv`, beaconsText(rough))],
];

function recordsOf(text) {
  const [header, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((key, i) => [key, Number(row[i])])));
}

const poseOf = ({ x, y, z, qw, qx, qy, qz }) => [x, y, z, qw, qx, qy, qz];

describe('the commands for cameras and beacons', () => {
  it('resect follows what simulate ceiling writes', async () => {
    const folder = scratch('ceiling');
    const simulated = await pharos([
      'simulate',
      'ceiling',
      '--out',
      folder,
      '--observations',
      '20',
      '--timed',
      '--json',
    ]);
    expect(JSON.parse(simulated.stdout)).toMatchObject({ observations: 20, beacons: 960 });
    const files = ['--cameras', `${folder}/cameras.json`, '--beacons', `${folder}/truth_beacons.csv`];
    const { stdout, stderr } = await pharos(['resect', `${folder}/sightings.csv`, ...files, '--euler']);
    expect(stdout).toMatch(/^frame,x,y,z,qw,qx,qy,qz,rms,hits,flags,condition,/);
    expect(stderr).toMatch(/Solved 20 of 20 frames/);
    const truth = recordsOf(readFileSync(`${folder}/truth.csv`, 'utf8'));
    for (const [i, row] of recordsOf(stdout).entries()) {
      expect(poseError(poseOf(row), poseOf(truth[i]))).toBeLessThan(0.005);
      expect(row.t).toBeCloseTo(truth[i].t, 6);
      expect(Math.abs(row.wz - truth[i].wz)).toBeLessThan(0.3);
      const turned = fromMatrix(matrixFromOmegaAlphaKappa(Float64Array.of(row.omega, row.alpha, row.kappa)));
      expect(poseError([row.x, row.y, row.z, ...turned], poseOf(row))).toBeLessThan(1e-7);
    }
  });

  it('calibrate beacons writes a beacons file, a summary and a report, in which names stay text', async () => {
    const scene = room();
    scene.rough.push({ name: HOSTILE, position: [1, 1, 0] });
    const [out, report] = [scratch('found.csv'), scratch('beacons.html')];
    const { stdout } = await pharos([
      'calibrate',
      'beacons',
      ...inputsOf('room', scene),
      '--out',
      out,
      '--report',
      report,
      '--json',
    ]);
    expect(JSON.parse(stdout)).toMatchObject({ rms: expect.closeTo(0.4, 1), sightings: 720, rejected: 0 });
    const found = await readBeacons(out);
    expect(found.pop()).toEqual(scene.rough[12]);
    expect(fitToTruth(found, scene.truth).rms).toBeLessThan(0.0006);
    expect(readFileSync(out, 'utf8')).toMatch(/\n'=<b>x<\/b>,1,1,0,,,,,0,seldom-seen\n/);
    const page = readFileSync(report, 'utf8');
    for (const part of ['Coverage', 'Mean error vectors', 'Where to collect more', '<svg'])
      expect(page).toContain(part);
    expect(page).not.toMatch(/<b>x|NaN|undefined/);
  });

  it('exits with 1 and writes nothing when the geometry has no answer', async () => {
    const scene = room({ positions: [0, 1, 2, 3].map((i) => [0.2 * i, 0, 0]) });
    const out = scratch('none.csv');
    const { status, stderr } = await pharos([
      'resect',
      ...inputsOf('line', { ...scene, rough: scene.truth }),
      '--out',
      out,
    ]);
    expect([status, existsSync(out)]).toEqual([1, false]);
    expect(stderr).toMatch(/^pharos: no frame has a pose.*one line.*\n$/);
  });

  it('calibrate camera writes a cameras file, a summary and a report', async () => {
    const camera = pinhole('0', undefined, { k1: -0.2 });
    const target = named(cloud(new Random(1), 30, 0));
    const seen = rowsOf(room({ frames: 6 }).poses, [camera], target, { noise: 0.02 });
    const rows = seen.map(({ frame, beacon, u, v }) => [frame, beacon, ...target[beacon].position, u, v]);
    const corners = scratch('corners.csv', csvText(['view', 'point', 'x', 'y', 'z', 'u', 'v'], rows));
    const [out, report] = [scratch('camera.csv'), scratch('camera.html')];
    const { stdout } = await pharos(['calibrate', 'camera', corners, '--out', out, '--report', report, '--json']);
    const [{ rigFromCamera, ...found }] = await readCameras(out);
    expect(JSON.parse(stdout)).toMatchObject({ ...found, rms: expect.closeTo(0.027, 2) });
    expect(found).toMatchObject({ fx: expect.closeTo(800, -0.5), k1: expect.closeTo(-0.2, 1) });
    expect(rigFromCamera).toEqual(camera.rigFromCamera);
    expect(readFileSync(report, 'utf8')).toMatch(/Coverage.*<svg/s);
  });
});

describe('their readers', () => {
  const UNIT = {
    detectorCentre: [0, 0, 0],
    orientation: [1, 0, 0, 0],
    rearPrincipalPoint: [0, 0, 0.05],
    frontPrincipalPoint: [0, 0, 0.06],
  };
  const HEADER = 'camera,fx,fy,cx,cy,x,y,z,qw,qx,qy,qz';

  it('take a spreadsheet export as they take a clean file', async () => {
    const beacons = scratch('export.csv', '\ufeffSurvey\r\nZ (mm);Beacon;X (mm);Y (mm)\r\n2500,5;door;1000;0\r\n');
    expect(await readBeacons(beacons)).toEqual([{ name: 'door', position: [1, 0, 2.5005] }]);
    const sightings = await readSightings(
      scratch('timed.tsv', 'Frame\tCamera\tBeacon\tU\tV\tt_ms\n1\ta\tb\t2\t3\t40\n'),
    );
    expect([sightings.beacon[0], sightings.u[0], sightings.t[0]]).toEqual(['b', 2, 0.04]);
  });

  it.each([
    [readBeacons, 'beacon,x,y,z\na,0,0,0\na,1,0,0\n', /line 3: beacon "a" comes twice/],
    [readCameras, `${HEADER}\n0,0,500,0,0,0,0,0,1,0,0,0\n`, /line 2: a focal length is 0/],
    [readCameras, JSON.stringify({ units: [{ ...UNIT, rearPrincipalPoint: [1, 0, 0] }] }), /detector's plane/],
    [readCameras, JSON.stringify({ units: [{ ...UNIT, orientation: [0, 0, 0, 0] }] }), /no rotation/],
    [readCameras, JSON.stringify({ version: 2, units: [UNIT] }), /newer Pharos/],
  ])('refuse a faulty file (%#)', async (read, text, cause) => {
    await expect(read(scratch('faulty', text))).rejects.toThrow(cause);
  });

  it.each([
    [`${HEADER}\n0,500,500,0,0,120,0,0,1,0,0,0\n`, /millimetres/],
    [JSON.stringify({ units: [{ ...UNIT, orientation: [2, 0, 0, 0] }] }), /not unit length/],
  ])('warn of a likely mistake (%#)', async (text, cause) => {
    const warnings = [];
    await readCameras(scratch('doubtful', text), { warn: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(cause)]);
  });
});
