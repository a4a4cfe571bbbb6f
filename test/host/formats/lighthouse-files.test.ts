import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { poseWriter } from '../../../host/formats/pose-writer.js';
import { readRig, rigText } from '../../../host/formats/rig-file.js';
import { readStations, stationsText } from '../../../host/formats/stations-file.js';
import { transformPoint } from '../../../host/math/pose.js';
import { coreStations, describeStation } from '../../../host/model/core.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { listening, sample } from './support.js';

const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));

describe('a rig file', () => {
  const SQUARE = [
    [0, 0, 0],
    [0.1, 0, 0],
    [0.1, 0.1, 0],
    [0, 0.1, 0],
  ];
  const fileOf = (points, more = {}) => JSON.stringify({ sensors: points.map((position) => ({ position })), ...more });

  it("may be a SteamVR device's, and keeps its channels when written", async () => {
    const config = { modelPoints: SQUARE, modelNormals: SQUARE.map(() => [0, 0, 1]), channelMap: [1, 2, 3, 7] };
    const rig = await readRig(await sample(JSON.stringify({ device_class: 'controller', lighthouse_config: config })));
    expect(rig).toEqual({
      sensors: SQUARE.map((position) => ({ position, normal: [0, 0, 1] })),
      channelMap: [1, 2, 3, 7],
    });
    expect(await readRig(await sample(rigText(rig)))).toEqual(rig);
  });

  it.each([
    ['three diodes', fileOf(SQUARE.slice(1)), /3 diodes, and a pose needs 4/],
    ['collinear diodes', fileOf([0, 1, 2, 3].map((n) => [n / 30, n / 50, (n % 2) * 1e-5])), /collinear/],
    ['two diodes in one place', fileOf([...SQUARE, SQUARE[1]]), /diodes 1 and 4 .* one place/],
    ['33 diodes', fileOf(Array.from({ length: 33 }, (_, n) => [n, n * n, 0])), /33 diodes, and the limit is 32/],
    ['a channel twice', fileOf(SQUARE, { channelMap: [0, 1, 2, 2] }), /channelMap/],
    ['a later version', fileOf(SQUARE, { version: 2 }), /newer Pharos/],
    ['no diodes', '{"points":[]}', /neither "sensors"/],
  ])('is refused with %s', async (_, text, message) => {
    await expect(readRig(await sample(text))).rejects.toThrow(message);
  });

  it('gets a warning when in millimetres', async () => {
    const { warnings, options } = listening();
    await readRig(await sample(fileOf(SQUARE.map((point) => point.map((metres) => metres * 1000)))), options);
    expect(warnings).toEqual([expect.stringMatching(/millimetres/)]);
  });

  it('has the built-in names offered for a mistyped one', async () => {
    await expect(readRig('vrdunio')).rejects.toThrow(/Use vrduino, lighthouse-deck or a path/);
  });
});

describe('a stations file', () => {
  const fileOf = (rotation, key = 3) =>
    `type: lighthouse_system_configuration\nversion: '1'\ngeos:\n  ${key}:\n    origin: [1, 2, 3]\n    rotation: ${rotation}\n`;
  const LEVEL = '[[1, 0, 0], [0, 1, 0], [0, 0, 1]]';

  it("turns the client's frame (x ahead, y left, z up) into ours", async () => {
    const [{ key, version, worldFromStation }] = await readStations(await sample(fileOf(LEVEL)));
    expect([key, version]).toEqual([3, 2]);
    expect(transformPoint(worldFromStation, [0, 0, -1])).toEqual(closeTo([2, 2, 3]));
    expect(transformPoint(worldFromStation, [1, 0, 0])).toEqual(closeTo([1, 1, 3]));
  });

  it.each([1, 2])('keeps version %i stations through the core and the text', async (version) => {
    const { known } = coreStations(makeScene({ version, stationCount: 2 }).stations);
    const stations = known.map(describeStation);
    delete stations[1].calibration;
    delete stations[1].up;
    const expected = stations.map((station) => ({ ...station, worldFromStation: closeTo(station.worldFromStation) }));
    expect(await readStations(await sample(stationsText(stations)))).toEqual(expected);
  });

  it('is written with the keys and types that the client insists on', () => {
    const [station] = makeScene().stations;
    station.calibration[0].phase = 1e-7;
    const text = stationsText([{ ...station, id: 'FDA40BB6' }]);
    const file = parse(text, { mapAsMap: true });
    expect(['type', 'version', 'systemType'].map((key) => file.get(key))).toEqual([
      'lighthouse_system_configuration',
      '1',
      1,
    ]);
    expect([...file.get('geos').get(0).keys()]).toEqual(['origin', 'rotation']);
    expect(file.get('calibs').get(0).get('uid')).toBe(4255386550);
    const names = [...file.get('calibs').get(0).get('sweeps')[1].keys()].sort();
    expect(names.join()).toBe('curve,gibmag,gibphase,ogeemag,ogeephase,phase,tilt');
    expect(text).toContain('phase: 1.0e-7');
  });

  it.each([
    ['a mirror', fileOf('[[1, 0, 0], [0, 1, 0], [0, 0, -1]]'), /line 6: .*no rotation/],
    ['a scaled rotation', fileOf('[[2, 0, 0], [0, 2, 0], [0, 0, 2]]'), /no rotation/],
    ['station 16', fileOf(LEVEL, 16), /from 0 to 15/],
    ['another type', fileOf(LEVEL).replace('lighthouse', 'loco'), /line 1: type/],
    ['no station', 'type: lighthouse_system_configuration\ngeos: {}\n', /lists no station/],
  ])('is refused with %s', async (_, text, message) => {
    await expect(readStations(await sample(text))).rejects.toThrow(message);
  });
});

describe('a pose is written', () => {
  const pose = {
    t: 2.5,
    pose: [0.1, -1e-9, -1.25, 0.8, 0.6, 0, 0],
    rms: 3e-5,
    hits: 8,
    flags: ['uncalibrated', 'ambiguous'],
  };
  const written = (format) => poseWriter(format).header + poseWriter(format).line(pose);
  const short = (format) => written(format).replace(/(\.\d*?[1-9])0+\b|\.0+\b/g, '$1');

  it.each([
    ['csv', 't,x,y,z,qw,qx,qy,qz,rms,hits,flags\n2.5,0.1,0,-1.25,0.8,0.6,0,0,0.00003,8,uncalibrated+ambiguous\n'],
    ['tum', '2.5 0.1 0 -1.25 0.6 0 0 0.8\n'],
    ['vrduino', 'PS 100 0 -1250\nQH 0.8 0.6 0 0\n'],
  ])('as %s', (format, text) => {
    expect(short(format)).toBe(text);
  });

  it('as jsonl', () => {
    expect(JSON.parse(written('jsonl'))).toEqual({ ...pose, pose: [0.1, 0, -1.25, 0.8, 0.6, 0, 0] });
  });
});
