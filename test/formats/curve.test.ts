import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readCurve } from '../../formats/curve.js';
import { InputError } from '../../formats/input-error.js';
import { dataFile, describeWithData } from '../support/data.js';

const read = (text, encoding = 'utf8') => readCurve(Buffer.from(text, encoding), 'c.txt');
const CURVE = { frequencyHz: [20.5, 1000, 12500], levelDb: [-1.5, 0, 3.25] };

it.each([
  ['spaces', '  20.5   -1.5\n 1000 0\n12500\t3.25'],
  ['CSV from Windows', '\ufefffrequency,raw\r\n20.5,-1.5\r\n1000,0\r\n12500,3.25\r\n,\r\n'],
  ['semicolons and decimal commas', 'sep=;\nFrequenz;Pegel\n20,5;-1,5\n1000;0\n12500;3,25'],
  ['spaces and decimal commas', '20,5 -1,5\n1000 0\n12500 3,25'],
  [
    'commas and decimal commas',
    '* Freq(Hz), SPL(dB), Phase(degrees)\n20,500, -1,500, 9,1\n1000,000, 0,000, 2,0\n12500,000, 3,250, 1,0',
  ],
  ['quoted decimal commas', '"20,5","-1,5"\n"1000","0"\n"12500","3,25"'],
  ['thousands commas', '20.5\t-1.5\n1,000\t0\n12,500\t3.25'],
  ['thousands points', '20,5;-1,5\n1.000;0\n12.500;3,25'],
  ['thousands spaces and a typographic minus', '20,5;−1,5\n1\u202f000;0\n12 500;3,25'],
  ['exponents', '2.05e1 -1.5E+00\n1e3 0\n1.25e4 +3.25'],
  ['falling order', '12500 3.25\n1000 0\n20.5 -1.5'],
  ['comments', '# by me\n20.5 -1.5 # 2 takes\n\n* 500 7\n1000 0\n// x\n12500 3.25'],
  ['a title and a count', '7Hz Zero 2, left\n3\n20.5 -1.5\n1000 0\n12500 3.25'],
  [
    'text after the rows',
    'Frequency\tdB\tUnweighted\n20.5\t-1.5\n1000\t0\n12500\t3.25\ndecay\tAverage\nlatitude\t0.000',
  ],
  ['kilohertz', 'Frequency (kHz)  Level (dB)\n0.0205 -1.5\n1 0\n12.5 3.25'],
  ['a line of units', 'Frequency,Level\nkHz,dB\n0.0205,-1.5\n1,0\n12.5,3.25'],
  ['columns in another order', 'phase,SPL,Hz\n9,-1.5,20.5\n9,0,1000\n9,3.25,12500'],
  ['raw among other columns', 'frequency,target,raw\n20.5,7,-1.5\n1000,7,0\n12500,7,3.25'],
  ["pandas' index", ',frequency,raw\n0,20.5,-1.5\n1,1000,0\n2,12500,3.25'],
  ["R's row names", '"freq" "db"\n"1" 20.5 -1.5\n"2" 1000 0\n"3" 12500 3.25'],
  ['a column of labels', 'ear,hz,db\nleft,20.5,-1.5\nleft,1000,0\nleft,12500,3.25'],
])('reads %s', (_, text) => expect(read(text)).toEqual({ ...CURVE, warnings: [] }));

it('reads UTF-16 and a legacy code page', () => {
  const text = 'Fréquence\tdB\n20.5\t-1.5\n1000\t0\n12500\t3.25';
  expect(read(`\ufeff${text}`, 'utf16le')).toMatchObject(CURVE);
  expect(read(text, 'latin1')).toMatchObject(CURVE);
});

it.each([
  ['1000 0\n20.5 -1.5\n12500 3.25', 'c.txt:2: the frequencies are out of order'],
  ['20.5 -1.5\n1000 -2\n1000 2\n12500 3.25', 'c.txt:3: 1000 Hz is repeated'],
  ['0 -inf\n20.5 -1.5\n1000 0\n12500 3.25', 'c.txt:1: the row at 0 Hz was left out'],
  ['hz,left,right\n20.5,-1.5,1\n1000,0,1\n12500,3.25,1', 'column 2 was read'],
  ['20.5,-1.5\n1000,0\n12500,3.25\n2O000,1', 'c.txt:4: "2O000,1" was taken for text'],
])('mends %j, and says so', (text, warning) => {
  expect(read(text)).toEqual({ ...CURVE, warnings: [expect.stringContaining(warning)] });
});

it('reads 80,000 rows on a linear grid', () => {
  const hz = Array.from({ length: 80000 }, (_, k) => (k + 1) / 4);
  expect(read(hz.map((value) => `${value.toFixed(3)} 75.125 0.000`).join('\n')).frequencyHz).toEqual(hz);
});

it.each([
  ['', 'c.txt: the file is empty'],
  ['frequency,raw\n', 'c.txt: found text without rows of numbers'],
  ['raw\n1.5\n2.5', 'c.txt:2: found "1.5"; expected a response curve'],
  ['<!DOCTYPE html>\n<p>Hello', 'found a web page'],
  ['RIFF\0\0\0\0WAVEfmt ', 'found WAV audio'],
  ['20 1', 'c.txt:1: found fewer than two frequencies'],
  ['20 1\noops\n40 3', 'c.txt:2: found "oops", expected 2 numbers'],
  ['20,1\n30,NaN\n40,3', 'c.txt:2: found "NaN" in column 2, expected a level in dB'],
  ['20,1\n#N/A,2\n40,3', 'c.txt:2: found "#N/A" in column 1'],
  ['hz,db\nn/a,1\n30,2\n40,3', 'c.txt:2: found "n/a" in column 1'],
  ['20,\n30,2\n40,3', 'c.txt:1: found nothing in column 2'],
  ['20 1\n30 2\n40', 'c.txt:3: found "40", expected 2 numbers'],
  ['20 1 90\n30 90\n40 3 90', 'c.txt:2: found "30 90", expected 3 numbers'],
  [
    '20,1.5\n30,2,5\n40,3.5',
    'c.txt:2: found "30,2,5", expected 2 numbers as in the other rows. Is one of the commas',
  ],
  ['20,5,1,5\n30,5,2,5', 'c.txt:1: the commas in "20,5,1,5" are ambiguous'],
  ['100;1\n1.000;2', 'c.txt:2: "1.000" is ambiguous: it could be 1 or 1000'],
  ['-20 1\n30 2', 'c.txt:1: found "-20" in column 1, expected a frequency'],
  ['20 1\n30 75123', 'c.txt:2: found "75123" in column 2, expected a level within'],
  ['20 1\n30 1e999', 'c.txt:2: found "1e999"'],
  ['freq_hz,zin_re,zin_im\n20,1,2\n30,1,2', 'c.txt:1: found the columns "freq_hz,zin_re,zin_im"'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(InputError);
  expect(() => read(text)).toThrow(message);
});

describeWithData('files as their makers saved them', () => {
  it.each([
    ['curves/7Hz x Crinacle Zero 2 L.txt', 481, 20000, 64.134],
    ['curves/Apple AirPods Pro 2 L.txt', 480, 19.5, 72.9],
    ['curves/Astell&Kern Aura L.txt', 480, 19750, 84.872],
    ['curves/Knowles_CI_22955.frd', 1967, 19.517119, 124.351396],
    ['curves/Moondrop Chu L.txt', 481, 20000, 60.811],
    ['curves/Sony MDR-ZX110.csv', 695, 20, -2.1],
    ['curves/cEAR32-Sennheiser-HD600-L.txt', 696, 20, -8.92],
    ['curves/diy-main.csv', 566, 2.96, -54.33],
    ['curves/hd600_fresh_pads_gras.txt', 278, 20.349260185484116, 76.85284044437704],
    ['curves/umik1-90deg.txt', 615, 10.054, -3.9156],
    ['targets/diffuse_field.csv', 695, 19955.54, 2.66],
    ['equalizers/jbl-720bt-filk/JBL Tune 720BT (Filk).csv', 695, 19955.54, -4.79],
    ['equalizers/kz-zsn-pro-x/KZ ZSN Pro X (Corrected).csv', 695, 19955.54, -11.24],
  ])('%s', (file, count, hz, db) => {
    const { frequencyHz, levelDb } = readCurve(readFileSync(dataFile(file)), file);
    expect([frequencyHz.length, levelDb[frequencyHz.indexOf(hz)]]).toEqual([count, db]);
  });
});
