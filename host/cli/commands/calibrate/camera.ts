import { type Command, InvalidArgumentError } from 'commander';
import { type ImageSize, LENS_MODELS } from '../../../model/camera-calibration.js';
import { deferred } from '../../deferred.js';
import { choiceOption, jsonOption, outOption, reportOption } from '../../options.js';

function imageSize(text: string): ImageSize {
  const [, width, height] = /^([1-9]\d*)\s*[x×,]\s*([1-9]\d*)$/i.exec(text.trim()) ?? [];
  if (!width) throw new InvalidArgumentError('Give the width and height in pixels, such as 640x480.');
  return [Number(width), Number(height)];
}

export function define(command: Command): void {
  command
    .argument('<corners>', 'view,point,x,y,z,u,v: points of a flat target, and where each view shows them')
    .option('--name <camera>', "the camera's name in the result", '0')
    .addOption(
      choiceOption('--model <model>', "the lens: k1 and k2, OpenCV's five terms, or a fisheye", [
        'auto',
        ...LENS_MODELS,
      ]),
    )
    .option('--size <WxH>', "the image's size in pixels, for its border in the report", imageSize)
    .option('--no-skew', 'hold the skew at 0')
    .addOption(outOption('the camera, as a cameras file,'))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(deferred(() => import('../../actions/calibrate/camera.js')));
}
