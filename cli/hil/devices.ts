import { defineCommand } from '../command.js';
import { table } from '../table.js';

export const devices = defineCommand({
  usage: 'devices',
  summary: 'List the sound devices',
  options: (yargs) => yargs,
  async run() {
    const [{ listDevices }, { NO_DEVICES }] = await Promise.all([
      import('../../hil/audio/audio-process.js'),
      import('../../hil/audio/devices.js'),
    ]);
    const found = await listDevices();
    const rows = found.map(({ name, hostApi, inputs, outputs, defaultSampleRate }) =>
      [name, hostApi, inputs, outputs, defaultSampleRate].map(String),
    );
    return {
      json: { devices: found },
      text:
        rows.length > 0
          ? table([['Device', 'Through', 'Inputs', 'Outputs', 'Rate, Hz'], ...rows], 2)
          : NO_DEVICES,
    };
  },
});
