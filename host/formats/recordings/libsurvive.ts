// libsurvive's recordings: lines of host time, device, type and values. Only the raw light and the IMU are used, not
// libsurvive's own angles or poses.
import type { SweepSink } from '../../../shared/lighthouse/sweep.js';
import { TurnDecoder } from '../../../shared/lighthouse/v2/turn-decoder.js';
import { InputError } from '../../errors.js';
import { secondsOf } from '../../model/core.js';
import type { LightSource, Receiver } from '../../model/light-source.js';
import type { RigDescription } from '../../model/tracking.js';
import { atLine, quoted } from '../io/faults.js';
import type { Input } from '../io/input.js';
import { type LineBatch, streamLines } from '../io/text.js';
import { parseRig } from '../rig-file.js';
import { DiodeMap } from './diode-map.js';
import { IMU_SCALES, LibsurviveImu } from './libsurvive-imu.js';
import type { LightOptions } from './options.js';
import { PulseFeed } from './pulses.js';

export const LIBSURVIVE_LINE = /^ *\d+\.\d+ +\S+ +(CONFIG +\{|LOG |OPTION |[CYW]( +\d+){3})/m;

const CONFIG = /^\s*\S+\s+(\S+)\s+CONFIG\s+(.*)/;
/** C: sensor, start, width. Y: channel, start of the turn, broadcast bit. W: channel, sensor, time. */
const LIGHT = /^\s*\S+\s+(\S+)\s+([CYW])\s+(\d+)\s+(\d+)\s+(\d+)(?=\s|$)/;
const SERIAL = /"device_serial_number"\s*:\s*"([^"]*)"/;
const MOST_DEVICES = 256;

interface Device {
  name: string;
  config?: { text: string; line: number };
}

/** Reads up to the first light of the wanted device, or of any. libsurvive describes a device before that. */
async function findDevice(
  file: string,
  batches: AsyncIterator<LineBatch>,
  wanted: string | undefined,
): Promise<{ device: Device; batch: LineBatch; scales: string[] } | undefined> {
  const scales: string[] = [];
  const devices = new Map<string, Device>();
  const isWanted = ({ name, config }: Device): boolean =>
    !wanted || [name, SERIAL.exec(config?.text ?? '')?.[1]].some((id) => id?.toLowerCase() === wanted.toLowerCase());
  const verdicts = new Map<Device, boolean>();
  for (let next = await batches.next(); !next.done; next = await batches.next()) {
    const batch = next.value;
    for (const [at, line] of batch.lines.entries()) {
      if (scales.length < MOST_DEVICES && IMU_SCALES.test(line)) scales.push(line);
      const [, described, text] = CONFIG.exec(line) ?? [];
      const name = described ?? LIGHT.exec(line)?.[1];
      if (!name || (devices.size >= MOST_DEVICES && !devices.has(name))) continue;
      if (described) devices.set(name, { name, config: { text, line: batch.first + at } });
      const device = devices.get(name) ?? { name };
      devices.set(name, device);
      if (!verdicts.has(device)) verdicts.set(device, isWanted(device));
      if (!described && verdicts.get(device)) return { device, batch, scales };
    }
  }
  const names = [...devices.keys()].map(quoted).join(', ') || 'none';
  if (wanted && ![...verdicts.values()].includes(true))
    throw new InputError(`${file} has no device ${quoted(wanted)}. Give --device one of its devices: ${names}.`);
  return undefined;
}

/** The light lines of one device to the decoder of their version. */
class DeviceLight {
  readonly diodes: DiodeMap;
  private readonly pulses: PulseFeed;
  private turns?: TurnDecoder;

  constructor(
    file: string,
    private readonly receiver: Receiver,
    private readonly ownRig: RigDescription | undefined,
  ) {
    this.diodes = new DiodeMap(file, receiver);
    this.pulses = new PulseFeed(receiver, this.diodes);
  }

  add(type: string, first: number, second: number, third: number): void {
    // A device reports version 1 pulses until it has noticed that the light is of version 2.
    if (type === 'C') {
      if (!this.turns) this.pulses.add(first, second, third);
      return;
    }
    this.turns ??= new TurnDecoder(this.receiver.table, this.receiver.counters, this.receiver.sink);
    if (type === 'Y') this.turns.onTurn(first, second | 0, third);
    else this.turns.onHit(first, this.diodes.diodeOf(this.channelOf(second)), third | 0, 0);
  }

  finish(): void {
    (this.turns ?? this.pulses).finish();
  }

  /** Unlike C lines, W lines number the device's points and not its hardware channels. */
  private channelOf(point: number): number {
    return (this.receiver.rig.channelMap && this.ownRig?.channelMap?.[point]) ?? point;
  }
}

export async function openLibsurvive(input: Input, options: LightOptions): Promise<LightSource> {
  const batches = streamLines(input, options);
  const found = await findDevice(input.name, batches, options.device);
  if (!found) {
    options.warn?.(`${input.name} has no lines of raw light (C, Y or W) for ${options.device ?? 'any device'}.`);
    return { kind: 'libsurvive', raw: true, async *decode() {} };
  }
  const { device, batch, scales } = found;
  const { name, config } = device;
  const ownRig = config && parseRig(`the device on line ${config.line} of ${input.name}`, config.text, options);
  let othersMentioned = options.device !== undefined;

  function decodeBatch(
    light: DeviceLight,
    imu: LibsurviveImu | undefined,
    { lines, first, unterminated }: LineBatch,
  ): void {
    for (let at = 0; at < lines.length && !unterminated; at++) {
      const match = LIGHT.exec(lines[at]);
      if (match?.[1] === name) light.add(match[2], Number(match[3]), Number(match[4]), Number(match[5]));
      else if (!match) imu?.offer(lines[at]);
      else if (!othersMentioned) {
        const text = `${quoted(match[1])} is a second device. Only ${quoted(name)} is used; choose with --device.`;
        options.warn?.(atLine(input.name, first + at, text));
        othersMentioned = true;
      }
    }
    light.diodes.check();
  }

  return {
    kind: 'libsurvive',
    raw: true,
    rig: ownRig,
    async *decode(receiver) {
      const imu = receiver.imu && new LibsurviveImu(name, config?.text, receiver.imu);
      for (const line of scales) imu?.offer(line);
      const sink: SweepSink = {
        onSweep(sweep) {
          if (imu) imu.nearSeconds = secondsOf(sweep.time);
          receiver.sink.onSweep(sweep);
        },
      };
      const light = new DeviceLight(input.name, { ...receiver, sink }, ownRig);
      yield decodeBatch(light, imu, batch);
      for await (const next of batches) yield decodeBatch(light, imu, next);
      light.finish();
    },
  };
}
