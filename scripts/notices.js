import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** The licences of the packages in an esbuild bundle, which ask to travel with every copy. */
export async function noticesOf({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap(
      (path) => /^(.*node_modules\/(@[^/]+\/)?[^/]+)\//.exec(path.replace(/^\(disabled\):/, ''))?.[1] ?? [],
    ),
  );
  let notices = '';
  for (const folder of [...folders].sort()) {
    const { name, license } = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
    const file = (await readdir(folder)).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
    const text = file ? await readFile(join(folder, file), 'utf8') : '';
    notices += `/*! Includes ${name} (${license ?? 'see below'})\n${text.replaceAll('*/', '* /')}*/\n`;
  }
  return notices;
}
