import { FEED_PATH, type Moment } from '../feed.js';
import { setText } from './dom.js';
import { showMoment, showPose, showState } from './panels.js';
import { Player } from './player.js';
import { Plots } from './plots.js';
import { Room } from './room.js';
import { Session } from './session.js';

const RETRY_MILLISECONDS = 1000;

let session = new Session();
let connected = false;
let stale = true;
let shown: { seconds?: number; moment?: Moment; tracking?: boolean } = {};
let lastFrame = 0;

const invalidate = (): void => {
  stale = true;
};
const player = new Player();
const plots = new Plots();
const room = openRoom();

function openRoom(): Room | undefined {
  try {
    return new Room(invalidate);
  } catch {
    setText('legend', 'The 3D view needs WebGL, which this browser has turned off. The rest of the page works.');
    return undefined;
  }
}

/** What is on show stays until a new connection has caught up. */
function connect(): void {
  const socket = new WebSocket(`ws://${location.host}${FEED_PATH}`);
  const next = new Session();
  socket.binaryType = 'arraybuffer';
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
    if (typeof data === 'string') next.addEvent(JSON.parse(data));
    else next.addRows(new Float32Array(data));
    if (!next.loaded) return;
    if (session !== next || !next.reading) invalidate();
    session = next;
    connected = true;
  };
  socket.onclose = () => {
    connected = false;
    invalidate();
    setTimeout(connect, RETRY_MILLISECONDS);
  };
}

function show(seconds: number): void {
  const moment = session.momentAt(seconds);
  const tracking = session.fixAt(seconds) !== undefined;
  document.title = `${session.source} - Pharos`;
  setText('source', `${session.live ? 'Live from' : session.reading ? 'Reading' : 'Recording'} ${session.source}`);
  if (session.live && !connected) showState('Pharos has stopped', false);
  else if (moment?.offline && seconds >= moment.seconds) showState('No board', false);
  else showState(tracking ? 'Tracking' : 'No fix', tracking);
  if (moment !== shown.moment || tracking !== shown.tracking) showMoment(moment, tracking);
  shown = { seconds, moment, tracking };
  showPose(session, seconds);
  plots.show(session, seconds);
  room?.show(session, seconds);
}

function frame(milliseconds: number): void {
  requestAnimationFrame(frame);
  // A hidden tab gets no frames, and should not play on meanwhile.
  const elapsed = Math.min((milliseconds - lastFrame) / 1000, 0.5);
  lastFrame = milliseconds;
  if (!session.loaded) return;
  player.advance(session, elapsed);
  if (!stale && player.seconds === shown.seconds) return;
  show(player.seconds);
  stale = false;
}

connect();
requestAnimationFrame(frame);
