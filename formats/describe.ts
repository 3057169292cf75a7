import { describeAudio } from './describe-audio.js';
import { describeSofa } from './describe-sofa.js';
import { describeTable } from './describe-table.js';
import { AUDIO_FORMATS } from './audio.js';
import { isSofa } from './sofa.js';
import { readTable } from './table.js';

/** How a file was read: `facts` for programs, and the same as labeled `lines` for people. */
export interface Description {
  readonly facts: Readonly<Record<string, unknown>>;
  readonly lines: readonly (readonly [label: string, value: string])[];
  readonly warnings: readonly string[];
}

interface Describable {
  readonly name: string;
  readonly matches: (bytes: Uint8Array) => boolean;
  readonly describe: (bytes: Uint8Array, name: string) => Promise<Description>;
}

/** The formats that have a signature. Any other file is tried as a table. */
const DESCRIBABLE: readonly Describable[] = [
  ...AUDIO_FORMATS.map((format) => ({ ...format, describe: describeAudio })),
  { name: 'SOFA', matches: isSofa, describe: describeSofa },
];

/** Reads a file of any supported format, by its content. */
export async function describeFile(
  bytes: Uint8Array,
  name: string,
): Promise<Description & { format: string }> {
  const format = DESCRIBABLE.find((candidate) => candidate.matches(bytes));
  if (format) return { format: format.name, ...(await format.describe(bytes, name)) };
  const expected = `${DESCRIBABLE.map((candidate) => candidate.name).join(', ')} or a table of numbers`;
  return describeTable(readTable(bytes, name, expected));
}
