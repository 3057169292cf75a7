import { expect, it } from 'vitest';
import { isTextResponse, readTextResponse } from '../../formats/text-response.js';

const read = (text) => readTextResponse(Buffer.from(text), 'ir.txt');

it.each([
  Buffer.from('1\n-0.5\n2.5e-1\n'),
  Buffer.from('% from MATLAB\r\n  1.0000000e+00\r\n -5.0000000e-01\r\n\r\n  2.5000000e-01'),
  Buffer.from('\ufeffAmplitude\r1,000\r-0,5\r0,25', 'utf16le'),
])('reads the same samples however they were saved (%#)', (bytes) => {
  expect(isTextResponse(bytes)).toBe(true);
  expect([...readTextResponse(bytes, 'ir.txt').samples]).toEqual([1, -0.5, 0.25]);
});

it.each(['20 1.5\n30 2.5', '20,1\n30,2\n40,1', 'frequency,raw\n20,1.5\n30,2.5', '', 'RIFF\0\x01\x02'])(
  'does not take %j for a response',
  (text) => expect(isTextResponse(Buffer.from(text))).toBe(false),
);

it('names the line that is no sample', () => {
  expect(() => read('NaN\n1\n0')).toThrow('ir.txt:1: found "NaN", expected one finite number');
  expect(() => read('1\n\n1e99')).toThrow('ir.txt:3: found "1e99"');
  expect(() => read('0.5\n0,5')).toThrow(
    'ir.txt:2: found "0,5", expected one finite number with a decimal point',
  );
  expect(() => read('# empty')).toThrow('ir.txt: found no samples');
});
