import { interpretedEngine } from '../interpreted/engine.js';
import { startWatchBursts } from '../interpreted/watch-bursts.js';
import { publish } from '../module.js';

publish(interpretedEngine(startWatchBursts));
