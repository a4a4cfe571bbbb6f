import type { Command } from 'commander';

export type CommandEntry = { summary: string; example: string } & (
  | { load(): Promise<{ define(command: Command): void }> }
  | { commands: Record<string, CommandEntry> }
);

export const commands: Record<string, CommandEntry> = {
  demo: {
    summary: 'run the whole chain with no hardware: virtual board, poses, live view',
    example: 'demo --seconds 10',
    load: () => import('./commands/demo.js'),
  },
  setup: {
    summary: 'go from a wired board to poses in your room, step by step',
    example: 'setup --port sim:room',
    load: () => import('./commands/setup.js'),
  },
  flash: {
    summary: 'upload the firmware to an Espruino board and save it there',
    example: 'flash --rig vrduino --stations room.yaml',
    load: () => import('./commands/flash.js'),
  },
  read: {
    summary: 'stream poses from the board',
    example: 'read --port sim --seconds 2 --format jsonl',
    load: () => import('./commands/read.js'),
  },
  record: {
    summary: 'store pulses, poses and status in an MCAP file',
    example: 'record --seconds 60 --out walk.mcap',
    load: () => import('./commands/record.js'),
  },
  track: {
    summary: 'solve poses from a recording, with the core that runs on the board',
    example: 'track walk.mcap --stations room.yaml --out poses.csv',
    load: () => import('./commands/track.js'),
  },
  export: {
    summary: "write a recording's poses as a ROS 2 bag",
    example: 'export walk.mcap --rosbag walk-bag',
    load: () => import('./commands/export.js'),
  },
  doctor: {
    summary: 'tell what the diodes see, and why there is no fix',
    example: 'doctor --port sim',
    load: () => import('./commands/doctor.js'),
  },
  view: {
    summary: 'watch the board or a recording in the browser',
    example: 'view walk.mcap',
    load: () => import('./commands/view.js'),
  },
  simulate: {
    summary: 'make inputs for the other commands, with their truth',
    example: 'simulate lighthouse --out sim',
    commands: {
      lighthouse: {
        summary: 'base station light on a moving rig',
        example: 'simulate lighthouse --seed 1 --out sim',
        load: () => import('./commands/simulate/lighthouse.js'),
      },
      ceiling: {
        summary: 'photodiode units under a ceiling of beacons',
        example: 'simulate ceiling --seed 1 --out sim',
        load: () => import('./commands/simulate/ceiling.js'),
      },
      camera: {
        summary: 'the corners of a chessboard in many pictures',
        example: 'simulate camera --seed 1 --out sim',
        load: () => import('./commands/simulate/camera.js'),
      },
      mount: {
        summary: 'two trackers on one rigid mount',
        example: 'simulate mount --seed 1 --out sim',
        load: () => import('./commands/simulate/mount.js'),
      },
      imu: {
        summary: 'an IMU and an optical tracker on one body',
        example: 'simulate imu --seed 1 --out sim',
        load: () => import('./commands/simulate/imu.js'),
      },
    },
  },
  resect: {
    summary: 'find the pose of a camera rig from sightings of known beacons',
    example: 'resect sightings.csv --cameras cameras.csv --beacons beacons.csv',
    load: () => import('./commands/resect.js'),
  },
  calibrate: {
    summary: 'refine geometry from recordings',
    example: 'calibrate stations walk.mcap --out room.yaml',
    commands: {
      beacons: {
        summary: 'beacon positions, from sightings',
        example: 'calibrate beacons sightings.csv --cameras cameras.csv --beacons rough.csv --out beacons.csv',
        load: () => import('./commands/calibrate/beacons.js'),
      },
      camera: {
        summary: 'intrinsics and distortion, from views of a flat target',
        example: 'calibrate camera corners.csv --out cameras.csv',
        load: () => import('./commands/calibrate/camera.js'),
      },
      stations: {
        summary: 'station geometry, from a walk around the room',
        example: 'calibrate stations walk.mcap --out room.yaml --report room.html',
        load: () => import('./commands/calibrate/stations.js'),
      },
      frame: {
        summary: "a room's origin, axes, floor and scale, from rests on marks",
        example: 'calibrate frame marks.mcap --stations room.yaml --distance 1.5 --out room.yaml',
        load: () => import('./commands/calibrate/frame.js'),
      },
      body: {
        summary: "where a tool's tip is on the rig, from a pivot about it",
        example: 'calibrate body pivot.mcap --out tool.json',
        load: () => import('./commands/calibrate/body.js'),
      },
      rig: {
        summary: 'diode positions of a hand-built board',
        example: 'calibrate rig turns.mcap --rig rough.json --out rig.json',
        load: () => import('./commands/calibrate/rig.js'),
      },
      mount: {
        summary: 'the mount between two trackers',
        example: 'calibrate mount pairs.csv --json',
        load: () => import('./commands/calibrate/mount.js'),
      },
      imu: {
        summary: 'the rotation between an IMU world frame and the optical one',
        example: 'calibrate imu --imu imu.csv --optical poses.csv --json',
        load: () => import('./commands/calibrate/imu.js'),
      },
    },
  },
};
