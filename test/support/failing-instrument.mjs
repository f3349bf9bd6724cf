// Preloaded into a server, this gives ESMR a bug: it throws on one major frame while a file exists.

import { existsSync } from 'node:fs';
import { esmr } from '../../dist/packages/missions/nimbus-5/esmr/index.js';

const { calibrate } = esmr;
esmr.calibrate = (frame, ...rest) => {
  if (frame.timeMs === Number(process.env.FAIL_AT) && existsSync(process.env.FAIL_WHILE)) throw new RangeError('a bug');
  return calibrate(frame, ...rest);
};
