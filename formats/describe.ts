import { describeApo } from './describe-apo.js';
import { describeAudio, describeTextResponse } from './describe-audio.js';
import { describeSofa } from './describe-sofa.js';
import { describeTable } from './describe-table.js';
import { AUDIO_FORMATS } from './audio.js';
import { isApo } from './equalizer/read-apo.js';
import { isSofa } from './sofa.js';
import { readTable } from './table.js';
import { isTextResponse } from './text-response.js';

/** How a file was read: `facts` for programs, and the same as labeled `lines` for people. */
export interface Description {
  readonly facts: Readonly<Record<string, unknown>>;
  readonly lines: readonly (readonly [label: string, value: string])[];
  readonly warnings: readonly string[];
}

interface Describable {
  readonly name: string;
  readonly matches: (bytes: Uint8Array) => boolean;
  readonly describe: (bytes: Uint8Array, name: string) => Description | Promise<Description>;
}

/** The formats that can be recognized. Any other file is tried as a table. */
const DESCRIBABLE: readonly Describable[] = [
  ...AUDIO_FORMATS.map((format) => ({ ...format, describe: describeAudio })),
  { name: 'SOFA', matches: isSofa, describe: describeSofa },
  { name: 'Equalizer APO', matches: isApo, describe: describeApo },
  { name: 'impulse response as text', matches: isTextResponse, describe: describeTextResponse },
];

/** Reads a file of any supported format, by its content. */
export async function describeFile(
  bytes: Uint8Array,
  name: string,
): Promise<Description & { format: string }> {
  const format = DESCRIBABLE.find((candidate) => candidate.matches(bytes));
  if (format) return { format: format.name, ...(await format.describe(bytes, name)) };
  return describeTable(readTable(bytes, name, 'audio, SOFA, an equalizer or a table of numbers'));
}
