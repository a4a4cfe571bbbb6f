import { consoleRoom } from '../interpreted/console-room.js';
import { interpretedEngine } from '../interpreted/engine.js';
import { startTimerBursts } from '../interpreted/timer-bursts.js';
import { publish } from '../module.js';

publish(interpretedEngine(startTimerBursts, consoleRoom));
