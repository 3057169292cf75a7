import { InputError } from '../../formats/input-error.js';
import type { JackClient } from '../../hil/emulate/jack-client.js';
import { defineCommand, EXIT } from '../command.js';
import { interruptible } from '../interrupt.js';
import { lastOf, outOption } from '../options.js';

const MAX_DELAY_SAMPLES = 48000;
const MAX_DRIFT_PPM = 10000;

function amount(name: string, max: number): (value: string | string[]) => number {
  return (value) => {
    const text = lastOf(value);
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
    throw new InputError(`--${name}: found "${text}", expected a whole number from 0 to ${max}`);
  };
}

function channels(name: string, example: string): (values: string | string[]) => number[][] {
  const form = new RegExp(`^${example.replace(/\d/g, '[1-9]\\d*')}$`);
  return (values) =>
    [values].flat().map((text) => {
      if (form.test(text)) return text.split(',').map(Number);
      throw new InputError(
        `--${name}: found "${text}", expected input channels from 1, as in --${name} ${example}`,
      );
    });
}

/** Keeps the command alive until Ctrl-C, or until the server goes. */
async function serve(jack: JackClient): Promise<void> {
  setInterval(() => undefined, 60_000);
  await interruptible(jack.gone, () => jack.close());
  console.error('error: The JACK server has stopped.');
  process.exit(EXIT.unavailable);
}

const value = { type: 'string', requiresArg: true } as const;

export const emulate = defineCommand({
  usage: 'emulate [scenario]',
  summary: "Offer a scenario's headset and loudspeakers as a sound device, through JACK",
  options: (yargs) =>
    yargs
      .positional('scenario', {
        type: 'string',
        default: 'case-3',
        describe: 'A YAML file, or a name that "earbench init" lists',
      })
      .option('set', {
        type: 'string',
        array: true,
        nargs: 1,
        describe: 'Override a key, as in headset.type=closed',
      })
      .option('out', outOption('Rig file to write; by default it is printed'))
      .option('name', outOption('The name of the device; by default rig'))
      .option('delay-samples', {
        ...value,
        describe: "Delay to add to JACK's own",
        coerce: amount('delay-samples', MAX_DELAY_SAMPLES),
      })
      .option('dead', { ...value, describe: 'Fault: this input is silent', coerce: channels('dead', '2') })
      .option('invert', {
        ...value,
        describe: "Fault: this input's polarity is reversed",
        coerce: channels('invert', '2'),
      })
      .option('swap', {
        ...value,
        describe: 'Fault: these inputs are exchanged, as in 1,2',
        coerce: channels('swap', '1,2'),
      })
      .option('drift-ppm', {
        ...value,
        describe: 'Fault: the inputs fall behind at this rate',
        coerce: amount('drift-ppm', MAX_DRIFT_PPM),
      })
      .example(
        '$0 hil emulate --out rig.yaml',
        'Then, in another terminal: earbench hil check --rig rig.yaml',
      ),
  async run({
    scenario,
    set,
    out,
    name = 'rig',
    delaySamples = 0,
    dead = [],
    invert = [],
    swap = [],
    driftPpm = 0,
  }) {
    const [{ loadScenario }, { startEmulator }, { rigText }] = await Promise.all([
      import('../../sim/node/load.js'),
      import('../../hil/emulate/start.js'),
      import('../../hil/emulate/rig-file.js'),
    ]);
    const faults = { dead: dead.flat(), invert: invert.flat(), swap, driftPpm };
    const { jack, rig, warnings } = await startEmulator(await loadScenario(scenario, set), {
      name,
      delaySamples,
      faults,
      out,
    });
    void serve(jack);
    const running = `The device "${name}" is running, until Ctrl-C.`;
    const text = out
      ? `${running} In another terminal: earbench hil check --rig ${out}`
      : `${rigText(rig)}# ${running}`;
    return { json: { rig, file: out, warnings }, text, warnings };
  },
});
