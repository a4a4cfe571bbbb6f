import { KNOWN_ANSWER_VERSION_1 } from '../../program/known-case.js';
import { publish } from '../module.js';
import { nativeEngine } from '../native-engine.js';
import { startTimerInput } from '../timer-input.js';

publish(nativeEngine(startTimerInput, KNOWN_ANSWER_VERSION_1));
