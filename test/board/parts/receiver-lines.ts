// Version 2 light on TS4231s: the edges of their two lines, as captured from a real one or as simulated.
import { HERTZ } from '../chip/clock.js';

/**
 * Plays edges `{time, sensor, line, level}`, in time order and in seconds from now. Only a chip that has been configured
 * and watches passes them on. Gives an alarm: cancel it to stop.
 */
export function shineCode(clock, receivers, edges) {
  const start = Math.ceil(clock.now);
  function* play() {
    for (const { time, sensor, line, level } of edges) {
      yield start + time * HERTZ - clock.now;
      const receiver = receivers[sensor];
      if (!receiver.sees) {
        if (line === 'E') receiver.light(level === 0);
      } else receiver.put(line === 'E' ? receiver.envelope : receiver.data, level);
    }
  }
  return clock.start(play());
}
