// Kinds of file that people bring and that are of no use where they were given, so that a refusal can name them.
import { InputError } from '../../errors.js';

type Kind = [signature: RegExp, name: string, remedy: string];

const UNPACK = 'Unpack it. Of compressed files, only gzip is read as it is.';
const EXPORT = 'Export its columns as CSV.';
const EXPORT_EDGES = 'Export the digital channels as CSV.';
const FIND_CORNERS = 'Pharos does not look at pictures: docs/cameras.md shows how to make a corners file.';

/** No text starts like these. They are matched with one character a byte. */
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: signatures are bytes
const BINARY: Kind[] = [
  [/^#ROSBAG V/, 'a ROS 1 bag', 'Write a topic out with `rostopic echo -b FILE -p TOPIC`.'],
  [/^SQLite format 3\0/, 'an SQLite database, such as a ROS 2 bag', 'Export a topic as CSV, with a header.'],
  [/^\x89MCAP/, 'an MCAP recording', 'If `pharos record` made it, `pharos track` gives its poses as CSV.'],
  [/^ULog\x01\x12\x35/, 'a PX4 ULog file', 'Convert it with `ulog2csv`.'],
  [/^\xa3\x95\x80/, 'an ArduPilot log', EXPORT],
  [/^<SALEAE>/, 'a binary export of Saleae Logic', EXPORT_EDGES],
  [/^PK\x03\x04.*(logic-1-1|digital-\d+\.bin)/s, "a logic analyser's session", EXPORT_EDGES],
  [/^PK\x03\x04.{26}\w+\.npy|^\x93NUMPY/s, 'a NumPy file', 'Write it with `numpy.savetxt`, with a header.'],
  [/^(PK\x03\x04|\xd0\xcf\x11\xe0)/, 'a workbook or an archive', 'Save it as CSV, or unpack it.'],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB file', 'Write it with `writetable`.'],
  [/^\x89HDF\r\n/, 'an HDF5 file', EXPORT],
  [/^PAR1\x15/, 'a Parquet file', EXPORT],
  [/^\x80[\x04\x05]\x95/, 'a Python pickle', EXPORT],
  [/^\xfd7zXZ\0/, 'an xz archive', UNPACK],
  [/^BZh\d1AY&SY/, 'a bzip2 archive', UNPACK],
  [/^\x28\xb5\x2f\xfd/, 'a Zstandard archive', UNPACK],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', UNPACK],
  [/^.{257}ustar(\0| {2}\0)/s, 'a tar archive', 'Unpack it, and name one file of it.'],
  [/^\x89PNG/, 'a PNG image', FIND_CORNERS],
  [/^\xff\xd8\xff/, 'a JPEG image', FIND_CORNERS],
  [/^\0\0\0.ftyp/s, 'an MP4 video', FIND_CORNERS],
  [/^%PDF-\d/, 'a PDF document', 'Check that it is the right file.'],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: signatures are bytes

/** These only explain why a reader has failed, since a good file might hold the same words. */
const TEXT: Kind[] = [
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the file itself with `git lfs pull`.'],
  [/^\s*<(!doctype html|html)/i, 'a web page', 'If it was downloaded, fetch the raw file.'],
  [/<opencv_storage>/, "OpenCV's XML", 'Have FileStorage write a file whose name ends in .yml.'],
  [/^\$timescale\b/m, 'a value change dump (VCD)', EXPORT_EDGES],
  [
    /^Format Version,[\d.]+,Take Name/,
    'an OptiTrack Motive export',
    "Keep one body's columns, as t,x,y,z,qw,qx,qy,qz.",
  ],
  [/^(Objects|Trajectories),*\r?\n\d+/, 'a Vicon export', "Keep one object's columns, and turn frames into times."],
  [/^# Camera list with one line of data/, "COLMAP's list of cameras", 'Write it as camera,fx,fy,cx,cy.'],
  [/^#timestamp \[ns\], ?filename/, "a data set's list of images", 'Give the table of its IMU or its ground truth.'],
  [/^(-?\d\.\d+e[+-]\d+\s){12}(?<=\n)/, 'a KITTI pose file', 'Add the times, and a header: t,m00,m01,...,m23.'],
  [/^header: *\r?\n +(seq|stamp):(?![\s\S]*\ndistortion_model:)/, 'a ROS topic as YAML', 'Use `rostopic echo -p`.'],
  [/"jsonid"\s*:\s*"chaperone_info"/, "SteamVR's play area", 'The stations are in lighthouse/lighthousedb.json.'],
  [
    /lighthouse_system_configuration|"known_universes"|^"lighthouse\d+"\s*:/m,
    'a stations file',
    'It belongs after --stations.',
  ],
  [/"(sensors|modelPoints)"\s*:\s*\[/, 'a rig file', 'It belongs after --rig.'],
  [/^(camera_matrix|distortion_model|cam0):/m, 'a cameras file', 'It belongs after --cameras.'],
];

function refuse(name: string, head: string, kinds: readonly Kind[], wanted?: string): void {
  const [, kind, remedy] = kinds.find(([signature]) => signature.test(head)) ?? [];
  if (kind && kind !== wanted) throw new InputError(`${name} is ${kind}, which is not read here. ${remedy}`);
}

export const refuseBinaryKind = (name: string, head: Uint8Array): void =>
  refuse(name, Buffer.from(head).toString('latin1'), BINARY);

export const refuseTextKind = (name: string, head: string, wanted?: string): void => refuse(name, head, TEXT, wanted);
