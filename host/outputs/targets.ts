// Opens the outputs that a user names. The code of each protocol is loaded only when it is asked for.
import { type Address, parseAddress } from '../board/link/address.js';
import type { PoseReport } from '../board/live/reporter.js';
import { InputError } from '../errors.js';
import type { Warn } from '../formats/io/warnings.js';
import { opentrackPacket } from './opentrack.js';
import type { OscStyle } from './osc-styles.js';
import type { PoseOutput } from './output.js';
import type { RosFrames } from './ros/messages.js';
import { openUdp } from './udp.js';

export interface Targets {
  /** `HOST:PORT`, for every board. */
  osc?: string;
  oscStyle?: OscStyle;
  /** `HOST:PORT`. Each takes one board, so with several it is `NAME=HOST:PORT`. */
  opentrack?: string | string[];
  mavlink?: string | string[];
  /** The vehicle's MAVLink system id: 1 unless given. */
  mavlinkSystem?: number;
  /** The URL of a rosbridge server, for every board. */
  ros?: string;
  rosFrames?: RosFrames;
  warn?: Warn;
}

type Names = (string | undefined)[];
type Opener = () => Promise<PoseOutput>;

async function udpOutput(address: Address, packetsOf: (report: PoseReport) => Uint8Array[], warn?: Warn) {
  const { send, close } = await openUdp(address, { warn });
  return { send: (report: PoseReport) => packetsOf(report).forEach(send), close };
}

async function openOsc(text: string, { oscStyle = 'pharos', warn }: Targets, names: Names): Promise<PoseOutput> {
  const { oscEncoder } = await import('./osc.js');
  const encoders = new Map(names.map((name) => [name, oscEncoder(oscStyle, name, names)]));
  const packetsOf = ({ pose, world }: PoseReport) => encoders.get(pose.board)?.(pose.pose, world.kind) ?? [];
  return udpOutput(parseAddress(text, '--osc '), packetsOf, warn);
}

/** For a consumer that would take the poses of two boards for those of one. */
function oneBoardEach(
  option: string,
  texts: string | string[],
  names: Names,
  open: (address: Address) => Promise<PoseOutput>,
): Opener[] {
  const taken = new Set<string>();
  return [texts].flat().map((text) => {
    const [, named, rest] = /^(?:([^=]*)=)?(.*)$/s.exec(text) as (string | undefined)[];
    const address = parseAddress(rest ?? '', `${option} `);
    if (named === undefined && names.length > 1)
      throw new InputError(`${option} takes one board. Say which, as in ${option} ${names[0]}=${text}.`);
    if (named !== undefined && !names.includes(named))
      throw new InputError(`no board is called ${named}. Name one, as in --port ${named}=/dev/ttyACM0.`);
    if (taken.has(`${address.host}:${address.port}`))
      throw new InputError(`${option} has ${rest} twice. Give each board an address of its own.`);
    taken.add(`${address.host}:${address.port}`);
    return async () => {
      const { send, close } = await open(address);
      return { send: (report) => report.pose.board === (named ?? names[0]) && send(report), close };
    };
  });
}

function checkSettings({ osc, oscStyle, mavlink, mavlinkSystem, ros, rosFrames }: Targets): void {
  const idle = [
    oscStyle && !osc && '--osc-style needs --osc HOST:PORT',
    mavlinkSystem !== undefined && !mavlink && '--mavlink-system needs --mavlink HOST:PORT',
    rosFrames && !ros && '--ros-frames needs --ros URL',
  ].find(Boolean);
  if (idle) throw new InputError(`${idle}, which says where the poses go.`);
  if (mavlinkSystem !== undefined && !(Number.isInteger(mavlinkSystem) && mavlinkSystem >= 1 && mavlinkSystem <= 255))
    throw new InputError(`${mavlinkSystem} is no MAVLink system id. Give the vehicle's, from 1 to 255.`);
}

/** All of them or none, as one output for the boards of these names. */
export async function openTargets(targets: Targets, names: Names): Promise<PoseOutput> {
  checkSettings(targets);
  const { osc, opentrack = [], mavlink = [], mavlinkSystem = 1, ros, rosFrames, warn } = targets;
  const openers = [
    ...oneBoardEach('--mavlink', mavlink, names, async (address) =>
      (await import('./mavlink/mavlink.js')).openMavlink(address, mavlinkSystem, warn),
    ),
    ...oneBoardEach('--opentrack', opentrack, names, (address) =>
      udpOutput(address, ({ pose, world }) => [opentrackPacket(pose.pose, world.kind)], warn),
    ),
  ];
  if (osc !== undefined) openers.push(() => openOsc(osc, targets, names));
  if (ros !== undefined)
    openers.push(async () => (await import('./ros/rosbridge.js')).Rosbridge.open(ros, names, rosFrames, warn));
  const outputs: PoseOutput[] = [];
  const close = async (): Promise<void> => void (await Promise.all(outputs.map((output) => output.close())));
  try {
    for (const open of openers) outputs.push(await open());
  } catch (error) {
    await close();
    throw error;
  }
  return {
    send(report) {
      for (const output of outputs) output.send(report);
    },
    close,
  };
}
