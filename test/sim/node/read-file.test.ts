import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { InputError } from '../../../formats/input-error.js';
import { readInputFile } from '../../../sim/node/read-file.js';
import { scratch } from '../../support/cli.js';

function folderWithFiles() {
  const folder = scratch();
  writeFileSync(join(folder, 'driver.wav'), 'abc');
  writeFileSync(join(folder, 'huge.wav'), '');
  truncateSync(join(folder, 'huge.wav'), 3 * 2 ** 30); // sparse
  mkdirSync(join(folder, 'takes'));
  symlinkSync('gone.wav', join(folder, 'link.wav'));
  return folder;
}

it('reads the bytes', async () => {
  expect(await readInputFile(join(folderWithFiles(), 'driver.wav'))).toEqual(Uint8Array.of(97, 98, 99));
});

it.each([
  ['drivre.wav', /: no such file\. Did you mean paths\/driver\.wav\?$/],
  ['driver', /Did you mean paths\/driver\.wav\?$/],
  ['music.wav', /: no such file\.$/],
  ['nowhere/a.wav', /: no such file; the folder .*nowhere does not exist\.$/],
  ['driver.wav/a.wav', /part of the path is a file/],
  ['takes', /: found a folder; expected a file\.$/],
  ['link.wav', /a symbolic link to a file that does not exist/],
  ['huge.wav', /too large, 3\.0 GiB; expected less than 2 GiB/],
])('explains %s', async (name, message) => {
  const error = await readInputFile(join(folderWithFiles(), name), `paths/${name}`).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message.startsWith(`paths/${name}: `)).toBe(true);
});

it.skipIf(process.platform === 'win32')('explains a file that may not be read', async () => {
  const path = join(scratch(), 'a.wav');
  writeFileSync(path, 'abc', { mode: 0 });
  // Root may read anything, so the test gives that up for a moment.
  if (process.geteuid() === 0) process.seteuid('nobody');
  onTestFinished(() => process.seteuid(process.getuid()));
  await expect(readInputFile(path, 'a.wav')).rejects.toThrow('a.wav: no permission to read it.');
});
