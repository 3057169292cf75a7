import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const folder = fileURLToPath(new URL('../dsp/kernels/', import.meta.url));

export async function generateKernels() {
  let binary;
  const flags = '-O3 --enable simd --runtime stub --importMemory --noAssert --outFile kernels.wasm'.split(
    ' ',
  );
  const { error, stderr } = await asc.main(['assembly/index.ts', '--baseDir', folder, ...flags], {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(stderr.toString());
  const base64 = btoa(String.fromCharCode(...binary));
  writeFileSync(`${folder}binary.generated.ts`, `export const KERNELS_BASE64: string = '${base64}';\n`);
}
