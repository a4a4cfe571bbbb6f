import {
  common,
  type MavLinkData,
  type MavLinkPacket,
  MavLinkPacketParser,
  MavLinkPacketSplitter,
  MavLinkProtocolV2,
  minimal,
} from 'node-mavlink';
import type { Address } from '../../board/link/address.js';
import type { Warn } from '../../formats/io/warnings.js';
import { nanosecondsOf, steadySeconds, unixSecondsOf } from '../../model/host-clock.js';
import type { PoseOutput } from '../output.js';
import { openUdp } from '../udp.js';
import { JumpCounter } from './jumps.js';
import { heartbeatMessage, odometryMessage } from './messages.js';

const HEARTBEAT_MILLISECONDS = 1000;

/** PX4 believes a time stamp only from a sender that answers its TIMESYNC, and else takes the time of arrival. */
function timeSyncAnswer({ header, protocol, payload }: MavLinkPacket): common.TimeSync | undefined {
  if (header.msgid !== common.TimeSync.MSG_ID) return undefined;
  const { tc1, ts1 } = protocol.data(payload, common.TimeSync);
  if (tc1 !== 0n) return undefined;
  const now = nanosecondsOf(unixSecondsOf(steadySeconds()));
  return Object.assign(new common.TimeSync(), {
    tc1: now,
    ts1,
    targetSystem: header.sysid,
    targetComponent: header.compid,
  });
}

/** Feeds one autopilot over UDP, as a component of the vehicle whose system id is `system`. */
export async function openMavlink(address: Address, system: number, warn?: Warn): Promise<PoseOutput> {
  const protocol = new MavLinkProtocolV2(system, minimal.MavComponent.VISUAL_INERTIAL_ODOMETRY);
  const incoming = new MavLinkPacketSplitter();
  const udp = await openUdp(address, { warn, onPacket: (packet) => incoming.write(packet) });
  const jumps = new JumpCounter();
  const odometry = new common.Odometry();
  let [sequence, tracking] = [0, false];
  const send = (message: MavLinkData): void => udp.send(protocol.serialize(message, sequence++ % 256));
  const beat = (): void => {
    send(heartbeatMessage(tracking));
    tracking = false;
  };
  const parser = incoming.pipe(new MavLinkPacketParser()).on('data', (packet: MavLinkPacket) => {
    const answer = timeSyncAnswer(packet);
    if (answer) send(answer);
  });
  const timer = setInterval(beat, HEARTBEAT_MILLISECONDS);
  beat();
  return {
    send(report) {
      tracking = true;
      send(odometryMessage(report, jumps.add(report), odometry));
    },
    close() {
      clearInterval(timer);
      parser.removeAllListeners('data');
      return udp.close();
    },
  };
}
