// Compact frames on the real interpreter.
import { describe, expect, test } from 'vitest';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { forThisTest, lacksPico } from '../support.js';
import { Trial } from '../trial.js';

const tracking = () => forThisTest(new Trial()).simulate(makeScene({ motion: 'waved', distortion: false }));
const areFrames = (poses) => [...new Set(poses.map(({ age }) => age !== undefined))];

describe.skipIf(lacksPico())('frames', () => {
  test('come when they are asked for, lose nothing among prints, and end when the host falls silent', () => {
    const trial = tracking().askForFrames().startUp();
    trial.send('setInterval(print,23,"mine")\n').runTo(2.6);
    const poses = trial.said('pose', 1.5);
    expect([areFrames(poses), trial.parser.losses.poses, trial.parser.losses.damagedLines]).toEqual([[true], 0, 0]);
    expect(trial.said('status', 1.5)).toHaveLength(1);
    expect(Math.max(...poses.map((pose) => trial.errorOf(pose)))).toBeLessThan(0.01);
    // The age is a lower bound, and USB's frame comes on top of it.
    const rests = poses.map(({ age, arrived, instant }) => arrived - instant - age);
    expect(Math.min(...rests)).toSatisfy((seconds) => seconds > 0 && seconds < 0.0007);

    trial.parser.onFramesOffered = undefined;
    expect(areFrames(trial.runTo(4.5).said('pose', 4.4))).toEqual([false]);
  });

  test('give way to text at once for the next reader, which can have sigma and velocity too', () => {
    const trial = tracking().askForFrames().runTo(1.5);
    trial.parser.onFramesOffered = undefined;
    trial.usb.reading = false;
    trial.run(0.2).usb.reading = true;
    expect(areFrames(trial.run(0.1).said('pose', 1.75))).toEqual([false]);
    expect(trial.next('pose').pose.sigma).toBeUndefined();
    trial.send('require("pharos").full(true);require("pharos").on("pose",function(p){latest=p})\n');
    const latest = trial.run(0.1).evaluate('latest');
    const { pose } = trial
      .run(0.02)
      .said('pose')
      .find(({ pose }) => Math.abs(pose.t - latest.t) < 1e-3);
    expect(pose.sigma).toBeGreaterThan(0);
    const close = (value) => expect.closeTo(value, 3);
    expect(latest).toMatchObject({
      sigma: close(pose.sigma),
      sigmaRotation: close(pose.sigmaRotation),
      velocity: pose.velocity.map(close),
    });
  });
});
