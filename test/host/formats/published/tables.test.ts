import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { calibrateMount } from '../../../../host/calibrate/mount/calibrate-mount.js';
import { readBeacons } from '../../../../host/formats/beacons-file.js';
import { readHead, readImu } from '../../../../host/formats/imu.js';
import { inputFrom } from '../../../../host/formats/io/input.js';
import { LIMITS } from '../../../../host/formats/io/limits.js';
import { readPairs } from '../../../../host/formats/pairs.js';
import { readPoseStream, readPositions } from '../../../../host/formats/pose-stream.js';
import { PULSES } from '../../../../host/formats/recordings/pulses.js';
import { TICKS } from '../../../../host/formats/recordings/vrduino.js';
import { readRig } from '../../../../host/formats/rig-file.js';
import { readStations } from '../../../../host/formats/stations-file.js';
import { readTable } from '../../../../host/formats/table.js';
import { listening, sample } from '../support.js';

const casePath = (name) => fileURLToPath(new URL(`../../../cases/${name}`, import.meta.url));
const near = (values, digits = 6) => Array.from(values, (value) => expect.closeTo(value, digits));

async function read(reader, content) {
  const { warnings, options } = listening();
  return { value: await reader(await sample(content), options), warnings };
}

async function quietly(reader, content) {
  const { value, warnings } = await read(reader, content);
  expect(warnings).toEqual([]);
  return value;
}

describe("other programs' headings", () => {
  it.each([
    ['euroc_imu.csv.gz', 1.4e9],
    ['worded.csv.gz', 0],
  ])('give the same IMU samples in %s', async (name, start) => {
    const [plain, other] = await Promise.all(
      ['imu.csv.gz', name].map((file) => readImu(casePath(`dataset-headers/${file}`))),
    );
    expect(Array.from(other.t, (t) => t - start)).toEqual(near(plain.t));
    for (const axis of [0, 1, 2]) expect([...other.acceleration[axis]]).toEqual(near(plain.acceleration[axis], 3));
  });

  it('give the same positions in EuRoC', async () => {
    const [plain, euroc] = await Promise.all(
      ['plain', 'euroc_pose'].map((file) => readPositions(casePath(`dataset-headers/${file}.csv`))),
    );
    expect(euroc.position).toEqual(plain.position);
  });

  const ROS = '%time,field.header.seq,field.header.stamp,field.header.frame_id';
  const parts = (name, axes = 'xyz') => [...axes].map((axis) => `field.${name}.${axis}`).join();

  it.each([
    ['Kalibr', 'timestamp,omega_x,omega_y,omega_z,alpha_x,alpha_y,alpha_z\n1500000000,1,2,3,4,5,6\n'],
    ['Kalibr, in seconds', 'timestamp,omega_x,omega_y,omega_z,alpha_x,alpha_y,alpha_z\n1.5,1,2,3,4,5,6\n'],
    ['TUM-VI', '# timestamp[ns] w.x w.y w.z a.x a.y a.z\n1500000000 1 2 3 4 5 6\n'],
    [
      'rostopic, with no orientation',
      `${ROS},${parts('orientation', 'xyzw')},${parts('angular_velocity')},${parts('linear_acceleration')}\n` +
        '1600000000,7,1500000000,,0.0,0.0,0.0,0.0,1,2,3,4,5,6\n',
    ],
    [
      'words, beside Euler angles',
      'Time (milliseconds),X Gyro (radians per second),Y Gyro,Z Gyro,Acceleration X (cm/s²),Acceleration Y,Acceleration Z,' +
        'Orientation X,Orientation Y,Orientation Z\n1500,1,2,3,400,5,6,10,20,30\n',
    ],
  ])('are an IMU in %s', async (_, text) => {
    const { t, gyro, acceleration, orientation } = await quietly(readHead, text);
    expect([t, ...gyro, ...acceleration].map(([value]) => value)).toEqual([1.5, 1, 2, 3, 4, 5, 6]);
    expect(orientation).toBeUndefined();
  });

  it.each([
    [
      'EuRoC',
      '#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], q_RS_y [], q_RS_z []\n1500000000,1,2,3,0.8,0,0.6,0\n',
    ],
    ...[
      ['pose.position', 'pose.orientation'],
      ['pose.pose.position', 'pose.pose.orientation'],
      ['transform.translation', 'transform.rotation'],
    ].map(([place, turn]) => [
      `rostopic's ${place}`,
      `${ROS},${parts(place)},${parts(turn, 'xyzw')}\n1600000000,7,1500000000,map,1,2,3,0,0.6,0,0.8\n`,
    ]),
    [
      'rostopic, with no header',
      `%time,${parts('position')},${parts('orientation', 'xyzw')}\n1500000000,1,2,3,0,0.6,0,0.8\n`,
    ],
  ])('are a pose in %s', async (_, text) => {
    expect(await quietly(readHead, text)).toEqual([{ t: 1.5, pose: [1, 2, 3, 0.8, 0, 0.6, 0] }]);
  });

  it('get a warning for a unit that is not known', async () => {
    const { warnings } = await read(readPositions, 't,x (yd),y,z\n0,1,2,3\n');
    expect(warnings).toEqual([expect.stringMatching(/column x the unit "yd", which is not known/)]);
  });
});

describe('a rotation', () => {
  // A third of a turn about (1, 1, 1): a quarter turn about z, and then one about the body's x.
  const POSE = [1, 2, 3, 0.5, 0.5, 0.5, 0.5];
  const third = (2 * Math.PI) / 3 / Math.sqrt(3);
  const entries = (letter, first) =>
    [0, 1, 2].flatMap((row) => [0, 1, 2, 3].map((i) => `${letter}${row + first}${i + first}`));

  it.each([
    ['a rotation vector', `t,x,y,z,rx,ry,rz\n0,1,2,3,${third},${third},${third}\n`],
    ['a matrix', 't,x,y,z,r11,r12,r13,r21,r22,r23,r31,r32,r33\n0,1,2,3,0,0,1,1,0,0,0,1,0\n'],
    ['a matrix of 4 by 4', `t,${entries('m', 0)},m30,m31,m32,m33\n0,0,0,1,1,1,0,0,2,0,1,0,3,0,0,0,1\n`],
    ['a matrix of 3 by 4', `t,${entries('R', 1)}\n0,0,0,1,1,1,0,0,2,0,1,0,3\n`],
    ['intrinsic angles', '# intrinsic ZYX\nt,x,y,z,yaw (deg),pitch (deg),roll (deg)\n0,1,2,3,90,0,90\n'],
    ['extrinsic angles', '# Extrinsic x-y-z\nt,x,y,z,rx_deg,ry_deg,rz_deg\n0,1,2,3,90,0,90\n'],
    ['angles of another order', '# intrinsic XYZ\nt,x,y,z,roll,pitch,yaw\n,,,,deg,deg,deg\n0,1,2,3,90,90,0\n'],
    ['proper Euler angles', '# intrinsic ZYZ\nt,x,y,z,euler1 (°),euler2 (°),euler3 (°)\n0,1,2,3,0,90,90\n'],
    ['a quaternion, whatever else is there', 't,x,y,z,qw,qx,qy,qz,roll,pitch,yaw\n0,1,2,3,.5,.5,.5,.5,a,b,c\n'],
  ])('is read from %s', async (_, text) => {
    expect((await quietly(readPoseStream, text))[0].pose).toEqual(near(POSE));
  });

  it('keeps a dropout', async () => {
    const [, { pose }] = await quietly(readPoseStream, 't,x,y,z,rx,ry,rz\n0,1,2,3,0,0,0\n0.1,1,2,3,nan,0,0\n');
    expect(pose[3]).toBeNaN();
  });

  it.each([
    ['t,x,y,z,roll,pitch,yaw\n0,1,2,3,0,0,0\n', /does not give their order.*# intrinsic ZYX/],
    ['# intrinsic ZYZ\nt,x,y,z,roll,pitch,yaw\n0,1,2,3,0,0,0\n', /euler1,euler2,euler3/],
    ['t,x,y,z,r11,r12,r13,r21,r22,r23,r31,r32,r33\n0,1,2,3,1,0,0,0,1,0,0,0,-1\n', /line 2: this is no rotation/],
    ['t,x,y,z,rx,ry\n0,1,2,3,0,0\n', /no column rz/],
  ])('is refused where it is in doubt (%#)', async (text, cause) => {
    await expect(read(readPoseStream, text)).rejects.toThrow(cause);
  });

  it('gets a warning in degrees that are not marked', async () => {
    expect((await read(readPoseStream, 't,x,y,z,rx,ry,rz\n0,1,2,3,90,0,0\n')).warnings.join()).toMatch(/degrees/);
  });

  it("gives a robot's mount from rotation vectors", async () => {
    const { headFromSource } = calibrateMount(await readPairs(casePath('hand-eye-forms/rotvec.csv')));
    expect(headFromSource.slice(0, 3)).toEqual(near([0.03, 0.05, 0.1], 2));
  });
});

describe("a spreadsheet's numbers", () => {
  it('are refused when they have lost digits', async () => {
    await expect(readTable(casePath('spreadsheet/pulses-excel.csv.gz'), PULSES)).rejects.toThrow(
      /E\+09", and has lost its last digits/,
    );
    await expect(read(readPositions, `t_ns,x,y,z\n${'1.40364E+18,1.5,2,3\n'.repeat(9)}`)).rejects.toThrow(
      /lost its last digits/,
    );
  });

  it('are read when they are round and exact, or have every digit', async () => {
    const rows = `${'4.8e+07,0,1\n'.repeat(32)}48000001,0,1\n${'1.000050000e+09,0,1\n'.repeat(50)}`;
    expect((await readTable(await sample(`timestamp,sensor,length\n${rows}`), PULSES)).count).toBe(83);
  });

  it('have thousands separators where they are ticks', async () => {
    expect((await readTable(casePath('spreadsheet/ticks-thousands.csv'), TICKS)).columns.h0[0]).toBe(203468);
  });

  it('get a warning where a comma may be either', async () => {
    const text = 'beacon,x,y,z\na,"1,250",0,0\n';
    expect((await read(readBeacons, text)).warnings.join()).toMatch(/"1,250", read with a decimal comma/);
    await quietly(readBeacons, `${text}b,"0,5",0,0\n`);
  });
});

it.each([
  [readImu, '#ROSBAG V2.0\nE\0\0\0', /a ROS 1 bag.*rostopic echo/],
  [readPoseStream, 'SQLite format 3\0\x10\0', /ROS 2 bag/],
  [readPoseStream, 'ULog\x01\x12\x35\x01', /PX4 ULog/],
  [readPositions, 'Format Version,1.23,Take Name,a\n\nFrame,Time (Seconds),X,Y,Z,W,X,Y,Z\n', /OptiTrack Motive/],
  [readPoseStream, `${Array(12).fill('1.000000e+00').join(' ')}\n`, /KITTI/],
  [readBeacons, 'version https://git-lfs.github.com/spec/v1\noid sha256:0\n', /Git LFS pointer/],
  [readRig, 'type: lighthouse_system_configuration\n', /is a stations file.*--stations/],
  [readStations, '{"sensors": []}', /is a rig file.*--rig/],
  [readStations, '{"jsonid": "chaperone_info"}', /SteamVR's play area/],
])('a kind of file that is not read is refused by its name (%#)', async (reader, text, name) => {
  await expect(read(reader, Buffer.from(text, 'latin1'))).rejects.toThrow(name);
});

describe('an endless input', () => {
  function* endless(head, text) {
    yield Buffer.from(head);
    for (const chunk = Buffer.from(text.repeat(Math.ceil(65536 / text.length))); ; ) yield chunk;
  }

  it.each(['\n', '#\n'])('of %j is refused at the limit', async (line) => {
    const input = await inputFrom('pipe', endless('t,x,y,z\n0,1,2,3\n', line));
    await expect(readPositions(input)).rejects.toThrow(`limit of ${LIMITS.emptyLines} blank lines`);
  });

  it('of rows is refused before it fills the memory', async () => {
    const form = { kind: 'a test file', columns: { x: 'number' }, rows: 'pairs' };
    await expect(readTable(await inputFrom('pipe', endless('x\n', '1\n')), form)).rejects.toThrow(
      /limit of \d+ rows.*memory/,
    );
  });
});
