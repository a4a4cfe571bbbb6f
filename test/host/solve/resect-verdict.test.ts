import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { calibrateBeacons } from '../../../host/calibrate/beacons/calibrate-beacons.js';
import { readBeacons } from '../../../host/formats/beacons-file.js';
import { readCameras } from '../../../host/formats/cameras-file.js';
import { readSightings } from '../../../host/formats/sightings-file.js';
import { readTable } from '../../../host/formats/table.js';
import { median } from '../../../host/math/statistics.js';
import { distance, norm } from '../../../host/math/vector.js';
import { resect } from '../../../host/solve/resection/resect.js';
import { lacksData } from '../../support/needs.js';
import { SURVEY_MISTAKES } from './mistakes.js';
import { fitToTruth, recording } from './recordings.js';
import { columnsOf, pinhole, poseError, room, rowsOf } from './scenes.js';

const casePath = (name) => fileURLToPath(new URL(`../../cases/wrong-beacon-ids/${name}`, import.meta.url));
const inputsOf = ({ rows, cameras, given }) => [columnsOf(rows), cameras, given];
const withMistake = (name, scene, given) =>
  inputsOf(SURVEY_MISTAKES.find((mistake) => mistake.name === name).make({ ...scene, given }));

describe('the verdict on a resection', () => {
  it('is good for good sightings', () => {
    const scene = room();
    expect(resect(...inputsOf({ ...scene, given: scene.truth }))).toMatchObject({ verdict: 'good', warnings: [] });
  });

  it.each(SURVEY_MISTAKES.filter(({ named }) => named))('names the mistake: $name', ({ name, named }) => {
    const scene = room({ frames: 3 });
    expect(() => resect(...withMistake(name, scene, scene.truth))).toThrow(named);
  });

  it('states an uncertainty that covers a wrong focal length', () => {
    const scene = room();
    const { poses, reasons } = resect(...withMistake('focal length 3 % long', scene, scene.truth));
    const errors = poses.map(({ frame, pose }) => distance(pose, scene.poses[frame]));
    expect(median(errors)).toBeGreaterThan(0.03);
    expect(Math.max(...errors.map((error, i) => error / poses[i].sigma))).toBeLessThan(3);
    expect(reasons.map(({ code }) => code)).toContain('cameras');
  });

  it('doubts a camera that slips, a misplaced beacon, and noise above what was given', () => {
    const scene = room();
    expect(resect(...withMistake('a camera slips midway', scene, scene.truth)).warnings.join()).toMatch(/camera moved/);
    const given = scene.truth.with(4, { name: '4', position: scene.truth[4].position.map((part) => part + 0.05) });
    expect(resect(...inputsOf({ ...scene, given })).warnings.join()).toMatch(/beacon 4 are outliers/);
    const { warnings } = resect(...inputsOf({ ...scene, given: scene.truth }), { noise: 0.1 });
    expect(warnings.join()).toMatch(/noise explains at most 0\.2/);
  });

  it('flags six timed sightings, which a moving pose fits exactly', () => {
    const scene = room({ cameras: [pinhole()], frames: 1, noise: 0, sees: (_, beacon) => beacon < 6 });
    const rows = scene.rows.map((row, i) => ({ ...row, t: i / 1000 }));
    const { poses, warnings } = resect(...inputsOf({ ...scene, rows, given: scene.truth }));
    expect([poses[0].velocity.length, poses[0].flags.length]).toEqual([3, 1]);
    expect(warnings.join()).toMatch(/too little redundancy/);
  });

  it('does not begin a chain from a pose that nothing confirms', () => {
    const { poses, cameras, truth } = room({ frames: 2 });
    const views = [poses[0], poses[1], poses[0]];
    const sees = (frame, beacon, camera) =>
      frame === 0 || (beacon < 3 && (camera === 0 || (frame === 1 && beacon === 0)));
    const found = resect(columnsOf(rowsOf(views, cameras, truth, { sees, noise: 0.1 })), cameras, truth);
    expect(found.poses.map(({ flags }) => flags.length)).toEqual([0, 1, 1]);
    expect(poseError(found.poses[2].pose, poses[0])).toBeLessThan(0.05);
  });

  it.each([false, true])('leaves no wrong pose unflagged among wrong names (cold: %s)', async (cold) => {
    const { poses } = resect(
      await readSightings(casePath('sightings.csv.gz')),
      await readCameras(casePath('cameras.csv')),
      await readBeacons(casePath('beacons.csv')),
      { cold },
    );
    const columns = { x: 'number', y: 'number', z: 'number' };
    const { x, y, z } = (await readTable(casePath('truth.csv'), { kind: 'poses', columns })).columns;
    const quiet = poses.filter(({ flags }) => flags.length === 0);
    expect(quiet.length).toBeGreaterThan(200);
    expect(
      quiet.filter(({ frame, pose, sigma }) => distance(pose, [x[frame], y[frame], z[frame]]) > 4 * sigma),
    ).toEqual([]);
  });
});

describe('the verdict on beacons', () => {
  it.each(['beacons in cm', 'camera poses inverted'])('names the mistake: %s', (name) => {
    const scene = room({ frames: 6 });
    const { named } = SURVEY_MISTAKES.find((mistake) => mistake.name === name);
    expect(() => calibrateBeacons(...withMistake(name, scene, scene.rough))).toThrow(named);
  });

  it('doubts a spacing of the cameras that the given beacons contradict, and else says that it is left out', () => {
    const scene = room();
    const { warnings } = calibrateBeacons(...withMistake('spacing 5 % long', scene, scene.truth));
    expect(warnings.join()).toMatch(/1\.05 times the size/);
    const { verdict, reasons } = calibrateBeacons(...inputsOf({ ...scene, given: scene.rough }));
    expect([verdict, reasons.at(-1).message]).toEqual([
      'good',
      expect.stringMatching(/leaves out.*between the cameras/),
    ]);
  });
});

describe.skipIf(lacksData())('verdicts on real recordings', () => {
  it("states an uncertainty of the size of starry-night's distance from the survey", async () => {
    const survey = await recording('starry-night');
    const { verdict, beacons } = calibrateBeacons(...survey);
    const ratios = fitToTruth(beacons, survey[2]).errors.map((error, i) => error / norm(beacons[i].sigmas));
    expect(verdict).toBe('good');
    expect(median(ratios)).toBeGreaterThan(0.4);
    expect(Math.max(...ratios)).toBeLessThan(4);
  });
});
