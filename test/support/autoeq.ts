import { readFileSync } from 'node:fs';
import { dataFile } from './data-folder.js';

export const AUTOEQ_SETS = ['jbl-720bt-filk/JBL Tune 720BT (Filk)', 'kz-zsn-pro-x/KZ ZSN Pro X (Corrected)'];

/** The measurement and the target of one of AutoEq's results, as tables. */
export function autoEqSet(name) {
  const text = readFileSync(dataFile(`equalizers/${name}.csv`), 'utf8');
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const column = (title) => rows.map((row) => [Number(row[0]), Number(row[header.indexOf(title)])]);
  return { raw: column('raw'), target: column('target') };
}
