// A study's progress on disk: a header, then one line of JSON for each trial, in order.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../../formats/input-error.js';
import type { Study } from '../../study/prepare.js';
import type { TrialRecord } from '../../study/trial-record.js';
import { VERSION } from '../../version.generated.js';
import { writing } from '../write-error.js';
import { parsedLine, readLines } from '../lines.js';

const JOURNAL_VERSION = 1;

interface Header {
  readonly version: number;
  readonly earbenchVersion: string;
  readonly scenario: unknown;
}

interface Entry {
  /** Digests of the files that the trial named. Not in the header, since later trials may name others. */
  readonly files: readonly (readonly [name: string, digest: string])[];
  readonly record: TrialRecord;
}

/** The first key at which two JSON values differ. Order counts, as it does among grids. */
function firstDifference(a: unknown, b: unknown): string[] | undefined {
  if (JSON.stringify(a) === JSON.stringify(b)) return undefined;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return [];
  const [left, right] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
  for (const key of new Set([...left.keys(), ...right.keys()])) {
    const inner = firstDifference(left.get(key), right.get(key));
    if (inner) return [key, ...inner];
  }
  return [];
}

export class Journal {
  /** Trials 1 to this are on disk. */
  done = 0;
  readonly warnings: string[] = [];
  private readonly digests = new Map<string, string>();

  constructor(
    readonly path: string,
    private readonly study: Study,
  ) {
    for (const [name, bytes] of study.files) {
      this.digests.set(name, createHash('sha256').update(bytes).digest('base64url').slice(0, 22));
    }
  }

  /**
   * Takes up the journal on disk, as far as it is whole.
   *
   * @throws InputError if its trials are not this study's. It is then left as it is.
   */
  resume(): void {
    if (!existsSync(this.path)) return;
    let [done, whole] = [0, 0];
    for (const { text, end } of readLines(this.path)) {
      if (whole === 0) this.checkHeader(parsedLine(text) as Partial<Header> | undefined);
      else {
        const entry = parsedLine(text) as Partial<Entry> | undefined;
        if (entry?.record?.trial !== done + 1 || !Array.isArray(entry.files)) break;
        this.checkFiles(entry.files);
        done++;
      }
      whole = end;
    }
    if (whole < statSync(this.path).size) writing(this.path, () => truncateSync(this.path, whole));
    this.done = done;
  }

  /** `files` are the names in the trial's scenario. */
  append(record: TrialRecord, files: Iterable<string>): void {
    const entry: Entry = { files: [...files].map((name) => [name, this.digests.get(name)!]), record };
    writing(this.path, () => {
      if (this.done === 0) {
        const scenario = this.study.plan.config.value;
        const header: Header = { version: JOURNAL_VERSION, earbenchVersion: VERSION, scenario };
        writeFileSync(this.path, `${JSON.stringify(header)}\n`);
      }
      appendFileSync(this.path, `${JSON.stringify(entry)}\n`);
    });
    this.done++;
  }

  /** The study's trials. The journal has more if an earlier command asked for more. */
  *records(): Iterable<TrialRecord> {
    let trial = 0;
    for (const { text } of readLines(this.path)) {
      if (trial > 0) yield (JSON.parse(text) as Entry).record;
      if (++trial > this.study.trials) return;
    }
  }

  private checkHeader(header: Partial<Header> | undefined): void {
    if (header?.earbenchVersion === undefined) this.refuse('its journal cannot be read');
    if (header.version !== JOURNAL_VERSION) {
      const versions = `earbench ${header.earbenchVersion} (journal version ${header.version})`;
      this.refuse(`it was started by ${versions}, and this is ${VERSION} (${JOURNAL_VERSION})`);
    }
    if (header.earbenchVersion !== VERSION) {
      this.warnings.push(
        `This study was started by earbench ${header.earbenchVersion} and taken up by ${VERSION}, so its trials may come from both. --restart runs them all anew.`,
      );
    }
    const key = firstDifference(header.scenario, this.study.plan.config.value);
    if (key) this.refuse(`the scenario has changed since, at ${key.join('.') || 'the top'}`);
  }

  private checkFiles(files: Entry['files']): void {
    for (const [name, digest] of files) {
      if ((this.digests.get(name) ?? digest) === digest) continue;
      const imports = /\.[cm]?[jt]s$/i.test(name) ? ', or one that it imports,' : '';
      this.refuse(`the file ${name}${imports} has changed since`);
    }
  }

  private refuse(why: string): never {
    throw new InputError(
      `${dirname(this.path)}: cannot resume the study in this folder: ${why}. ` +
        'Start afresh with --restart, or name another folder with --out.',
    );
  }
}
