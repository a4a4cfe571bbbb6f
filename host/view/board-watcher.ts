import { Commentary } from '../board/commentary.js';
import { Advisor } from '../findings/advisor.js';
import { merged } from '../findings/examiner.js';
import { circumstancesOf, findProblems } from '../findings/findings.js';
import { findBusierStation } from '../findings/pose-findings.js';
import { tallyOf } from '../findings/tally.js';
import type { BoardMessage, BoardStatus } from '../model/board-messages.js';
import { BUILT_IN_RIGS } from '../model/built-in-rigs.js';
import { describeLosses, type Losses } from '../model/losses.js';
import type { Finding, Moment } from './feed.js';
import type { History } from './history.js';
import { Watcher } from './watcher.js';

/** The doctor judges this many seconds at a time: enough for steady shares, and short enough to follow a repair. */
const JUDGED_STATUSES = 3;

/** Watches what a board says, live or as recorded. */
export class BoardWatcher {
  readonly advisor = new Advisor();
  private readonly watcher: Watcher;
  private readonly commentary = new Commentary();
  private circumstances = circumstancesOf(undefined);
  private recent: BoardStatus[] = [];
  private fault?: Finding;
  moment?: Moment;

  constructor(
    private readonly history: History,
    private readonly board = 0,
  ) {
    this.watcher = new Watcher(history, board);
    this.watcher.setStage(BUILT_IN_RIGS.vrduino, []);
  }

  onMessage(seconds: number, message: BoardMessage, losses: Losses): void {
    const news = this.commentary.about(message);
    this.advisor.about(message);
    if (message.kind === 'pose') this.watcher.addPose(seconds, message.pose);
    if (message.kind === 'setup') {
      this.circumstances = circumstancesOf(message.setup);
      this.watcher.setStage(message.setup.rig ?? BUILT_IN_RIGS.vrduino, message.setup.stations);
    }
    if (message.kind === 'note' && message.level === 'error') this.fault = { code: 'board', message: message.text };
    if (message.kind === 'status') {
      const findings = this.judge(message.status);
      this.show({ ...this.watcher.observe(seconds, message.status), findings, losses: describeLosses(losses) });
    }
    if (message.kind === 'link' && message.state !== 'open' && news) {
      const stations = this.moment?.stations.map((station) => ({ ...station, sight: undefined })) ?? [];
      const findings = [{ code: message.state, message: news }];
      this.show({ losses: '', ...this.moment, board: this.board, seconds, stations, findings, offline: true });
    }
  }

  restart(): void {
    this.watcher.restart();
    this.moment = undefined;
  }

  private judge(status: BoardStatus): Finding[] {
    // A restart sets the clock and the counters back, and what came before a change of state would blur the verdict.
    const span = this.recent.at(-1)?.state === status.state ? JUDGED_STATUSES : 1;
    this.recent = this.recent.filter(({ t }) => t < status.t).slice(-span);
    const counted = findProblems(status, this.recent[0], this.circumstances);
    const better = findBusierStation(tallyOf(status, this.recent[0]), status.world);
    const problems: Finding[] = merged([...this.advisor.findings, ...better], counted);
    this.recent.push(status);
    if (status.state === 'fix') this.fault = undefined;
    else if (problems.length === 0) problems.push({ code: status.state, message: `No fix: ${this.commentary.reason}` });
    return this.fault ? [this.fault, ...problems] : problems;
  }

  private show(moment: Moment): void {
    this.moment = moment;
    this.history.addMoment(moment);
  }
}

/** A watcher for each board, made when that board is first heard. */
export class BoardWatchers {
  readonly byName = new Map<string | undefined, BoardWatcher>();

  constructor(private readonly history: History) {}

  of(name: string | undefined): BoardWatcher {
    const watcher = this.byName.get(name) ?? new BoardWatcher(this.history, this.history.boardIndex(name));
    this.byName.set(name, watcher);
    return watcher;
  }
}
