import { describeAudio } from './describe-audio.js';
import { describeSofa } from './describe-sofa.js';
import { AUDIO_FORMATS } from './audio.js';
import { wrongFormat } from './identify.js';
import { isSofa } from './sofa.js';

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

/** The first match wins, so formats without a signature go last. */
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
  if (!format) throw wrongFormat(bytes, name, DESCRIBABLE.map((candidate) => candidate.name).join(' or '));
  return { format: format.name, ...(await format.describe(bytes, name)) };
}
