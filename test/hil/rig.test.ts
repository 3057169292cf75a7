import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { chooseDevices } from '../../hil/audio/devices.js';
import { readRig } from '../../hil/rig.js';
import { scratch } from '../support/cli.js';

function read({ outputs = '', inputs = '', more = '' }) {
  const path = join(scratch(), 'rig.yaml');
  writeFileSync(
    path,
    `device: rig\noutputs: { drivers: [1, 2], ${outputs} }\ninputs: { inner: [1, 2], outer: [3, 4], ${inputs} }\n${more}`,
  );
  return readRig(path);
}

it('needs only a device and the headset, and is careful by default', async () => {
  expect((await read({})).rig).toMatchObject({ maxLevelDb: -12, outputs: { loudspeakers: [] } });
});

it.each([
  [{ inputs: 'drum: [5, 3]' }, 'rig.yaml:3: inputs.drum.1: channel 3 is already inputs.outer.0'],
  [{ outputs: 'loudspeakers: [{ channel: 2, azimuthDeg: 0 }]' }, 'channel 2 is already outputs.drivers.1'],
  [{ outputs: 'loopback: 3' }, 'rig.yaml:2: outputs.loopback: a loopback has two ends. Add inputs.loopback'],
  [{ inputs: 'calibration: { drum: [a.txt, b.txt] }' }, 'Add inputs.drum'],
  [{ more: 'maxLevelDb: 3' }, 'rig.yaml:4: maxLevelDb'],
])('refuses %j', async (parts, message) => {
  await expect(read(parts)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

it('pairs the halves of an interface that the system lists as two devices', () => {
  const devices = ['MME', 'Windows WASAPI'].flatMap((hostApi) => [
    { name: 'Line (Scarlett)', hostApi, inputs: 4, outputs: 0 },
    { name: 'Speakers (Scarlett)', hostApi, inputs: 0, outputs: 4 },
  ]);
  const channels = { inputs: 4, outputs: 2 };
  expect(chooseDevices('scarlett wasapi', channels, devices)).toEqual({
    inputs: devices[2],
    outputs: devices[3],
  });
  expect(() => chooseDevices('scarlett', channels, devices)).toThrow('matches both');
});
