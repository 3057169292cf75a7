// A session on disk: a header, then one line of JSON for each answer.
import { closeSync, existsSync, fsyncSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { BANDS } from '../../dsp/descriptor/bands.js';
import { InputError } from '../../formats/input-error.js';
import { readInputFile } from '../../sim/node/read-file.js';
import { parsedLine, syncFolder } from '../../sim/node/lines.js';
import { writing } from '../../sim/node/write-error.js';

export const JOURNAL = 'ratings.jsonl';
const VERSION = 1;
const OPENING = '{"earbench":"learn",';

const headerSchema = z.object({
  word: z.string(),
  method: z.enum(['bayesian', 'slopes']),
  seed: z.number(),
  audio: z.object({ path: z.string(), startS: z.number(), digest: z.string() }),
});
export const sliderSchema = z.number().min(-1).max(1);
const entrySchema = z.union([
  z.object({ trial: z.number(), rating: sliderSchema, gainsDb: z.array(z.number()).length(BANDS) }),
  z.object({ finished: z.boolean() }),
  z.object({ verdict: sliderSchema }),
]);
export type Header = z.infer<typeof headerSchema>;
export type Entry = z.infer<typeof entrySchema>;

export class Journal {
  /** Absent until the first answer is on disk. */
  header?: Header;
  readonly entries: Entry[] = [];
  /** The bytes in whole lines. What follows is a torn line, which the next answer replaces. */
  private whole = 0;

  private constructor(readonly path: string) {}

  /** Changes nothing on disk. */
  static async read(folder: string): Promise<Journal> {
    const journal = new Journal(join(folder, JOURNAL));
    if (existsSync(journal.path)) journal.parse(Buffer.from(await readInputFile(journal.path)));
    return journal;
  }

  /** Returns once the entry is on the disk itself. */
  append(header: Header, entry: Entry): void {
    const lines = this.header ? [entry] : [{ earbench: 'learn', version: VERSION, ...header }, entry];
    const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('');
    writing(this.path, () => {
      // Once there are ratings, a file that has vanished is an error, and not a reason to start another.
      if (this.header) closeSync(openSync(this.path, 'r+'));
      const file = openSync(this.path, 'a');
      try {
        ftruncateSync(file, this.whole);
        writeFileSync(file, text);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
      if (!this.header) syncFolder(dirname(this.path));
    });
    this.header = header;
    this.whole += Buffer.byteLength(text);
    this.entries.push(entry);
  }

  private parse(bytes: Buffer): void {
    const refuse = (line: number, why: string): never => {
      throw new InputError(
        `${this.path}:${line}: ${why}. It is left as it is; name another folder with --out.`,
      );
    };
    if (!OPENING.startsWith(bytes.toString('utf8', 0, OPENING.length)))
      refuse(1, 'earbench learn did not write this');
    this.whole = bytes.lastIndexOf('\n') + 1;
    if (this.whole === 0) return;
    const [first, ...rest] = bytes
      .toString('utf8', 0, this.whole - 1)
      .split('\n')
      .map(parsedLine);
    const { version = VERSION } = (first ?? {}) as { version?: number };
    if (version !== VERSION)
      refuse(1, `found version ${version}, and this earbench reads version ${VERSION}`);
    this.header = headerSchema.safeParse(first).data ?? refuse(1, 'the header is damaged');
    let trial = 0;
    rest.forEach((line, i) => {
      const entry = entrySchema.safeParse(line).data ?? refuse(i + 2, 'the line is damaged');
      if ('trial' in entry && entry.trial !== ++trial)
        refuse(i + 2, `found trial ${entry.trial}, expected ${trial}`);
      this.entries.push(entry);
    });
  }
}
