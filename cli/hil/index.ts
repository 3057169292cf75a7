import type { Command, CommandGroup } from '../command.js';
import { check } from './check.js';
import { devices } from './devices.js';
import { emulate } from './emulate.js';
import { measure } from './measure.js';
import { run } from './run.js';

export const hil: CommandGroup = {
  name: 'hil',
  summary: 'Check, measure and run a real headset on a sound card',
  commands: [devices, check, measure, run, emulate] as Command[],
};
