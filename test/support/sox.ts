import { spawnSync } from 'node:child_process';
import { it } from 'vitest';

const formats = spawnSync('sox', ['--help'], { encoding: 'utf8' }).stdout ?? '';

/** A test against sox, with its MP3 format: skipped, visibly, without them, but never in CI. */
export const itWithSox = it.skipIf(!process.env.CI && !/ mp3 /.test(formats));
