import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sofaFile } from '../formats/sofa-fixtures.js';
import { BIN, ROOT, scratch } from '../support/cli.js';
import { burst, TEST } from '../support/listening.js';
import { noise } from '../support/signals.js';
import { wav } from '../support/simulate.js';

const response = (seed) =>
  noise(256, seed).map((value, n) => (n === 8 ? 1 : n > 8 ? (value / 5) * 0.9 ** (n - 8) : 0));
const headphone = (seed) => wav([response(seed), response(seed + 100)]);
const sound = wav([noise(24000).map((value) => value / 20)]);
const curve = Array.from({ length: 61 }, (_, k) => `${20 * 10 ** (k / 20)},${3 * Math.sin(k / 5)}\n`).join(
  '',
);

/** A folder with a small synthetic file for each that the manual names, the command, and the library. Formats are told by content. */
export async function folderOfStandIns() {
  const folder = scratch();
  const each = (names, make) => Object.fromEntries(names.split(' ').map((name, k) => [name, make(k + 1)]));
  const ir = { shape: [1, 2, 256], data: [...response(1), ...response(2)] };
  const sofa = await sofaFile({ 'Data.IR': ir });
  const files = {
    ...each(
      'pass01.wav pass02.wav pass06.wav pass07.wav seating-1.wav seating-2.wav inverse.wav driver.wav',
      headphone,
    ),
    ...each('song.flac song.wav stimuli/a.wav stimuli/b.wav', () => sound),
    ...each('taps.txt speaker.txt', (seed) => response(seed).join('\n')),
    ...each('hd600.txt target.csv', () => curve),
    ...each('kemar.sofa seatings.sofa', () => sofa),
    ...each('examples/real.wav examples/virtual.wav', () => burst(0.5, 0.05)),
    'examples/listening-test.yaml': TEST,
    'ParametricEQ.txt': 'Preamp: -3 dB\nFilter 1: ON PK Fc 1000 Hz Gain 3 dB Q 1\n',
    'mine.yaml': 'sources: [{}]\n',
    'bin/earbench': `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`,
  };
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents, { mode: 0o755 });
  }
  for (const name of ['fxnlms.ts', 'fxnlms.yaml']) cpSync(join(ROOT, 'examples', name), join(folder, name));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/earbench'));
  return folder;
}
