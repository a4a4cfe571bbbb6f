import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { readBeacons } from '../../../../host/formats/beacons-file.js';
import { camerasText, readCameras } from '../../../../host/formats/cameras-file.js';
import { readSightings } from '../../../../host/formats/sightings-file.js';
import { readStations, stationsText } from '../../../../host/formats/stations-file.js';
import { invert, makePose, rotationOf } from '../../../../host/math/pose.js';
import { fromRotationVector, rotate } from '../../../../host/math/quaternion.js';
import { resect } from '../../../../host/solve/resection/resect.js';
import { dataPath, lacksData } from '../../../support/needs.js';
import { listening, sample } from '../support.js';

const casePath = (name) => fileURLToPath(new URL(`../../../cases/opencv-camera/${name}`, import.meta.url));
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

async function read(reader, text, expectedWarnings = []) {
  const { warnings, options } = listening();
  const value = await reader(await sample(text), options);
  expect(warnings).toEqual(expectedWarnings.map((pattern) => expect.stringMatching(pattern)));
  return value;
}

describe('a camera', () => {
  const MATRIX = '[500., 0., 320., 0., 510., 240., 0., 0., 1.]';
  const TERMS = '[-0.2, 0.05, 1.0e-03, -2.0e-03, 0.01]';
  const PINHOLE = {
    name: '0',
    fx: 500,
    fy: 510,
    cx: 320,
    cy: 240,
    skew: 0,
    k1: -0.2,
    k2: 0.05,
    rigFromCamera: [0, 0, 0, 1, 0, 0, 0],
  };
  const opencv = (key, data) => `${key}: !!opencv-matrix\n   rows: 3\n   cols: 3\n   dt: d\n   data: ${data}\n`;
  const ros = (model, terms) =>
    `camera_name: left\ncamera_matrix:\n  rows: 3\n  data: ${MATRIX}\ndistortion_model: ${model}\ndistortion_coefficients:\n  data: ${terms}\n`;
  const message = `header: \n  seq: 1\ndistortion_model: "plumb_bob"\nD: ${TERMS}\nK: ${MATRIX}\nR: [1, 0, 0, 0, 1, 0, 0, 0, 1]\n---\n`;

  it.each(['intrinsics.yml.gz', 'lone.csv'])('from %s is resected', async (name) => {
    const inputs = [
      readSightings(casePath('seen.csv')),
      readCameras(casePath(name)),
      readBeacons(casePath('points.csv')),
    ];
    expect(resect(...(await Promise.all(inputs))).poses[0].pose.slice(0, 3)).toEqual(near([0, 0, -4], 3));
  });

  it.each([
    ["OpenCV's YAML", `%YAML:1.0\n---\n${opencv('cameraMatrix', MATRIX)}${opencv('distCoeffs', TERMS)}`],
    ['JSON from Python', `{"mtx": [[500, 0, 320], [0, 510, 240], [0, 0, 1]], "dist": [${TERMS}]}`],
    ["ROS's camera_info file", ros('plumb_bob', TERMS)],
    ["ROS's camera_info topic", message + message],
    [
      "ROS 2's topic",
      message.replace('D:', 'd:').replace(/K: .*/, 'k:\n- 500\n- 0\n- 320\n- 0\n- 510\n- 240\n- 0\n- 0\n- 1'),
    ],
    ['a table', 'camera,fx,fy,cx,cy,k1,k2,p1,p2,k3\n0,500,510,320,240,-0.2,0.05,0.001,-0.002,0.01\n'],
  ])('is read from %s', async (_, text) => {
    expect(await read(readCameras, text)).toMatchObject([{ ...PINHOLE, p1: 0.001, p2: -0.002, k3: 0.01 }]);
  });

  it('is a fisheye where the file says so, and stays one in our own file', async () => {
    const fisheye = { ...PINHOLE, k3: 0.01, k4: 0.02, projection: 'fisheye' };
    const cameras = await read(readCameras, ros('equidistant', '[-0.2, 0.05, 0.01, 0.02]'));
    expect(cameras).toEqual([{ ...fisheye, aliases: ['left'] }]);
    expect(await read(readCameras, camerasText(cameras))).toEqual([fisheye]);
  });

  it("has its place on the rig from Kalibr's chain, EuRoC's sensor file or a stereo pair", async () => {
    const lens =
      'camera_model: pinhole, intrinsics: [500, 510, 320, 240], distortion_model: radtan, distortion_coeffs: [0, 0, 0, 0]';
    const rows = '[[0, 1, 0, -0.1], [-1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]';
    const place = near([0, 0.1, 0, Math.SQRT1_2, 0, 0, Math.SQRT1_2]);
    const placesIn = async (text) => (await read(readCameras, text)).map(({ rigFromCamera }) => rigFromCamera);
    expect(await placesIn(`cam0: {${lens}}\ncam1: {${lens}, T_cn_cnm1: ${rows}}\n`)).toEqual([
      PINHOLE.rigFromCamera,
      place,
    ]);
    expect(await placesIn(`cam0: {${lens}, T_cam_imu: ${rows}}\n`)).toEqual([place]);
    expect(await placesIn(`{${lens}, T_BS: {data: [0, -1, 0, 0, 1, 0, 0, 0.1, 0, 0, 1, 0, 0, 0, 0, 1]}}`)).toEqual([
      place,
    ]);
    expect(
      (await placesIn(`M1: ${MATRIX}\nM2: ${MATRIX}\nR: [0, 1, 0, -1, 0, 0, 0, 0, 1]\nT: [-0.1, 0, 0]\n`))[1],
    ).toEqual(place);
  });

  it.each([
    [`K: ${MATRIX}\nD: [-0.2, 0.05, 0, 0]\n`, /If they are a fisheye's/],
    ['camera,fx,fy,cx,cy,k1,k2,k4\n0,500,510,320,240,-0.2,0.05,1\n', /k4 is ignored/],
    ['camera,fx,fy,cx,cy,k1,k2,model\n0,500,510,320,240,-0.2,0.05,C920\n', /"C920" is neither/],
  ])('gets a warning where its model is in doubt (%#)', async (text, warning) => {
    expect(await read(readCameras, text, [warning])).toEqual([PINHOLE]);
  });

  it.each([
    [ros('rational_polynomial', '[1, 1, 0, 0, 1, 1, 1, 1]'), /rational model/],
    ['cam0:\n  camera_model: omni\n  intrinsics: [1, 2, 3, 4, 5]\n', /model "omni" is not read/],
    ['K: [500, 0, 0, 0, 500, 0, 320, 240, 1]\n', /transposed/],
    [`K: ${MATRIX}\nradial_distortion: [0.1, 0]\n`, /distortion is under a key that is not known/],
    [`M1: ${MATRIX}\nM2: ${MATRIX}\n`, /no R and T/],
    ['<?xml version="1.0"?>\n<opencv_storage>\n', /OpenCV's XML/],
    ['camera,fx,fy,cx,cy\na,1,1,0,0\nb,1,1,0,0\n', /line 3: a second camera needs a place/],
    ['camera,fx,fy,cx,cy,x,y,z\na,1,1,0,0,0,0,0\n', /only a part of a pose/],
  ])('is refused with the cause (%#)', async (text, cause) => {
    await expect(read(readCameras, text)).rejects.toThrow(cause);
  });
});

describe("libsurvive's config.json", () => {
  const station = (index, mode, placed) =>
    `"lighthouse${index}":{\n"id":"${4261648623 + index}",\n"mode":"${mode}",\n"pose":["1","2","3","0","0","0","${placed}"],\n` +
    `"fcalphase":["0.01","0.02"],\n"OOTXSet":"1",\n"PositionSet":"${placed}"\n}\n`;

  it('gives version 1 stations their keys by their modes', async () => {
    const stations = await read(
      readStations,
      `"v":"0",\n"configed-lighthouse-gen":"1"\n${station(0, 2, 1)}${station(1, 1, 0)}`,
    );
    expect(stations).toMatchObject([
      { key: 0, id: 'FE0398F0', version: 1, calibration: [{ phase: 0.01 }, { phase: 0.02 }] },
      { key: 1, id: 'FE0398EF', worldFromStation: [1, 2, 3, 0, 0, 0, 1] },
    ]);
    expect(stations[0].worldFromStation).toBeUndefined();
  });

  it('leaves a channel to the station that is placed', async () => {
    const stations = await read(readStations, `"configed-lighthouse-gen":"2"\n${station(0, 5, 0)}${station(1, 5, 1)}`);
    expect(stations.map(({ key, id }) => [key, id])).toEqual([
      [5, 'FE0398F0'],
      [15, 'FE0398EF'],
    ]);
  });

  it.skipIf(lacksData())('is read as libsurvive wrote it, with z up', async () => {
    const stations = await readStations(dataPath('libsurvive-v2/index-yank-up-down.config.json'));
    expect(stations.map(({ key }) => key)).toEqual([2, 8]);
    for (const { worldFromStation } of stations)
      expect(rotate(rotationOf(worldFromStation), [0, 1, 0])[2]).toBeGreaterThan(0.99);
    const four = await readStations(dataPath('libsurvive-v2/tracker-bad-tracking.config.json'));
    expect(await read(readStations, stationsText(four))).toMatchObject(
      four.map(({ key, id, calibration }) => ({ key, id, calibration })),
    );
  });
});

it("SteamVR's lighthousedb.json gives its latest room, level and with z up", async () => {
  const known = (serialNumber, sobChannel, seen) => ({
    config: { serialNumber, baseCalibration: Array.from({ length: 14 }, (_, i) => i) },
    dynamic_states: [{ dynamic_state: { basestation_mode: 4, sobChannel }, time_last_seen: String(seen) }],
  });
  const placed = (base_serial_number, [x, y, z, qw, qx, qy, qz]) => ({
    base_serial_number,
    target_pose: { pose: [qx, qy, qz, qw, x, y, z] },
  });
  // The first station looks down by 0.5 rad, and the second is 4 m ahead of it at the same height.
  const second = makePose([0, 4 * Math.sin(0.5), -4 * Math.cos(0.5)], fromRotationVector([0, Math.PI, 0]));
  const [origin, tilt] = [[0, 0, 0, 1, 0, 0, 0], { pitch: 0.5, roll: 0 }];
  const file = {
    base_stations: [known(1, 3, 200), known(2, 0, 200), known(3, 0, 100)],
    known_universes: [
      { id: '5', tilt, base_stations: [placed(1, origin), placed(2, invert(second))] },
      { id: '6', tilt, base_stations: [placed(3, origin)] },
    ],
  };
  const [far, first] = await read(readStations, JSON.stringify(file), [/2 rooms.*00000001, 00000002/]);
  expect(first).toMatchObject({
    key: 3,
    version: 2,
    calibration: [
      { tilt: 0, phase: 1 },
      { tilt: 7, ogeeMag: 13 },
    ],
  });
  expect(rotate(rotationOf(first.worldFromStation), [0, 0, -1])).toEqual(near([0, Math.cos(0.5), -Math.sin(0.5)]));
  expect(far.worldFromStation.slice(0, 3)).toEqual(near([0, 4, 0]));
});

it("SteamVR's tilt is one rotation vector", async () => {
  const base_stations = [{ base_serial_number: 1, target_pose: { pose: [0, 0, 0, 1, 0, 0, 0] } }];
  const file = { known_universes: [{ id: '1', tilt: { pitch: 2.4, roll: -0.7 }, base_stations }] };
  const [{ worldFromStation }] = await read(readStations, JSON.stringify(file));
  const up = [0.28 * Math.sin(2.5), Math.cos(2.5), 0.96 * Math.sin(2.5)];
  expect(rotate(rotationOf(worldFromStation), up)).toEqual(near([0, 0, 1]));
});
