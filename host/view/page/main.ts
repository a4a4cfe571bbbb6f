import { FEED_PATH, type Guide, type Moment } from '../feed.js';
import { setText } from './dom.js';
import { showBoards, showGuide, showMoment, showPose, showState } from './panels.js';
import { Player } from './player.js';
import { Plots } from './plots.js';
import { Room } from './room.js';
import { Feed, type Session } from './session.js';

const RETRY_MILLISECONDS = 1000;
const STATES = { good: 'Tracking', rough: 'Rough', inertial: 'Inertial' };

let feed = new Feed();
/** The index of the board whose figures are on show. */
let chosen = 0;
let connected = false;
let stale = true;
let shown: { seconds?: number; moment?: Moment; state?: string; guide?: Guide } = {};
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
  const next = new Feed();
  socket.binaryType = 'arraybuffer';
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
    if (typeof data === 'string') next.addEvent(JSON.parse(data));
    else next.addRows(new Float32Array(data));
    if (!next.loaded) return;
    if (feed !== next || !next.reading) invalidate();
    feed = next;
    connected = true;
  };
  socket.onclose = () => {
    connected = false;
    invalidate();
    setTimeout(connect, RETRY_MILLISECONDS);
  };
}

function choose(board: number): void {
  chosen = board;
  invalidate();
}

function show(session: Session, seconds: number): void {
  const moment = session.momentAt(seconds);
  const fix = session.fixAt(seconds);
  const state = fix === undefined ? undefined : (session.doubtOf(fix) ?? 'good');
  document.title = `${feed.source} - Pharos`;
  setText('source', `${feed.live ? 'Live from' : feed.reading ? 'Reading' : 'Replay of'} ${feed.source}`);
  if (feed.live && !connected) showState('Pharos has stopped', 'bad');
  else if (moment?.offline && seconds >= moment.seconds) showState('No board', 'bad');
  else showState(state ? STATES[state] : 'No fix', state ?? 'bad');
  if (moment !== shown.moment || state !== shown.state || feed.guide !== shown.guide) {
    showMoment(feed, moment, state);
    showGuide(feed.guide);
  }
  shown = { seconds, moment, state, guide: feed.guide };
  showBoards(feed.names, chosen, choose);
  showPose(session, seconds);
  plots.show(session, seconds);
  room?.show(session, seconds);
}

function frame(milliseconds: number): void {
  requestAnimationFrame(frame);
  // A hidden tab gets no frames, and should not play on meanwhile.
  const elapsed = Math.min((milliseconds - lastFrame) / 1000, 0.5);
  lastFrame = milliseconds;
  if (!feed.loaded) return;
  const session = feed.sessions[chosen] ?? feed.sessions[0];
  player.advance(session, elapsed);
  if (!stale && player.seconds === shown.seconds) return;
  show(session, player.seconds);
  stale = false;
}

connect();
requestAnimationFrame(frame);
