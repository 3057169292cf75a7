import { InputError } from '../../../../formats/input-error.js';
import type { ReadFile } from '../../../../sim/scene/inputs.js';
import type { Job } from '../protocol.js';

/** The simulator decodes the same bytes only once. */
const kept = new Map<string, { version: string; bytes: Uint8Array }>();

async function fetched(name: string): Promise<Response> {
  const response = await fetch(`/file?name=${encodeURIComponent(name)}`);
  if (!response.ok) throw new InputError(((await response.json()) as { error: string }).error);
  return response;
}

/** A dropped file has no folder, so it stands for any path that ends in its name. */
export function fileReader({ served, dropped }: Job): ReadFile {
  return async (name) => {
    const file = dropped.find((one) => one.name === name.split(/[/\\]/).at(-1));
    if (!file && !served.includes(name)) {
      throw new InputError(
        `${name}: the notebook does not have this file. Drop it on the page, or use Add files.`,
      );
    }
    const version = file ? `${file.size} ${file.lastModified}` : 'served';
    if (kept.get(name)?.version !== version) {
      try {
        kept.set(name, {
          version,
          bytes: new Uint8Array(await (file ?? (await fetched(name))).arrayBuffer()),
        });
      } catch (error) {
        if (error instanceof InputError) throw error;
        const advice = file ? 'If it has changed, add it again.' : 'Is earbench notebook still running?';
        throw new InputError(`${name}: cannot be read. ${advice}`);
      }
    }
    return kept.get(name)!.bytes;
  };
}
