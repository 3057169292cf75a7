import { UnavailableError } from '../../sim/unavailable-error.js';

export interface AudioDevice {
  readonly index: number;
  readonly name: string;
  readonly hostApi: string;
  readonly inputs: number;
  readonly outputs: number;
  readonly defaultSampleRate: number;
}

export type Side = 'inputs' | 'outputs';

const labelOf = ({ name, hostApi }: AudioDevice): string => `${name} (${hostApi})`;

export const NO_DEVICES = 'There are no sound devices. Connect one, or rehearse with: earbench hil emulate';

/** `problem`, then the devices that exist. */
export function deviceError(problem: string, devices: readonly AudioDevice[]): UnavailableError {
  const lines = devices.map(
    (device) =>
      `  ${labelOf(device)}: ${device.inputs} in, ${device.outputs} out, ${device.defaultSampleRate} Hz`,
  );
  return new UnavailableError(
    [problem, lines.length > 0 ? 'The devices are:' : NO_DEVICES, ...lines].join('\n'),
  );
}

function matching(wanted: string, devices: readonly AudioDevice[]): AudioDevice[] {
  const text = wanted.trim().toLowerCase();
  const exact = devices.filter((device) =>
    [device.name, labelOf(device)].some((name) => name.toLowerCase() === text),
  );
  if (exact.length > 0) return exact;
  return devices.filter((device) =>
    text.split(/\s+/).every((word) => labelOf(device).toLowerCase().includes(word)),
  );
}

/** The device for each side: Windows lists an interface's inputs and outputs as two. */
export function chooseDevices(
  wanted: string,
  channels: Readonly<Record<Side, number>>,
  devices: readonly AudioDevice[],
): Record<Side, AudioDevice> {
  const refuse = (problem: string): never => {
    throw deviceError(problem, devices);
  };
  const matches = matching(wanted, devices);
  if (matches.length === 0) refuse(`No sound device matches "${wanted}". Correct "device" in the rig file.`);
  const choose = (side: Side): AudioDevice => {
    const [device = matches[0], another] = matches.filter((match) => match[side] > 0);
    if (another) {
      const both = `both ${labelOf(device)} and ${labelOf(another)}`;
      refuse(`"${wanted}" matches ${both}. Give more of the name, or add the words in brackets.`);
    }
    if (device[side] < channels[side]) {
      const lack = `${device.name} has ${device[side]} ${side}, but the rig uses channel ${channels[side]}`;
      refuse(`${lack}. Correct "${side}" in the rig file, or choose another device.`);
    }
    return device;
  };
  return { inputs: choose('inputs'), outputs: choose('outputs') };
}
