import { readFileSync } from 'node:fs';
import * as h5 from 'h5wasm';
import { describe, expect, it } from 'vitest';
import { nearestDirection } from '../../dsp/direction.js';
import { energy, onset } from '../../dsp/samples.js';
import { InputError } from '../../formats/input-error.js';
import { isSofa, readSofa } from '../../formats/sofa.js';
import { dataFile, describeWithData } from '../support/data.js';
import { cartesian, sofaFile, spherical } from './sofa-fixtures.js';

const read = async (...args: Parameters<typeof sofaFile>) => readSofa(await sofaFile(...args), 'a.sofa');
const plain = (responses: Float32Array[]) => responses.map((ir) => [...ir]);
const NEAR = [1, 0];
const FAR = [0, 0.25];

it('reads a file with nothing optional in it', async () => {
  const sofa = await read();
  expect(sofa).toMatchObject({
    kind: 'head',
    sampleRate: 48000,
    measurements: 1,
    receivers: 2,
    taps: 2,
    warnings: [],
  });
  expect(plain(sofa.response(0))).toEqual([NEAR, FAR]);
  expect(() => sofa.response(1)).toThrow('a.sofa has measurements 0 to 0, not 1.');
});

it('hands out copies', async () => {
  const sofa = await read();
  sofa.response(0)[0].fill(9);
  expect(plain(sofa.response(0))).toEqual([NEAR, FAR]);
});

it('takes a scalar, integer or fractional sample rate', async () => {
  const rate = (data: number[], shape: number[], dtype?: string) =>
    read({ 'Data.SamplingRate': { shape, data, dtype } });
  expect(await rate([44100], [], '<i')).toMatchObject({ sampleRate: 44100, warnings: [] });
  expect(await rate([48828.125], [1])).toMatchObject({
    sampleRate: 48828,
    warnings: ['a.sofa: Data.SamplingRate is 48828.125 Hz; read as 48828 Hz.'],
  });
});

describe('directions', () => {
  const withAttrs = (row: number[], attrs: Record<string, string>) => ({ ...cartesian(row), attrs });

  it.each([
    ['a negative azimuth', { SourcePosition: spherical([-30, 10, 1.5]) }, [330, 10, 1.5]],
    ['a Cartesian source', { SourcePosition: cartesian([0, 3, 3]) }, [90, 45, 3 * Math.SQRT2]],
    ['a source without Type or Units', { SourcePosition: withAttrs([40, 5, 1], {}) }, [40, 5, 1]],
    ['a source with Units only', { SourcePosition: withAttrs([0, 2, 0], { Units: 'meter' }) }, [90, 0, 2]],
    ['radians', { SourcePosition: withAttrs([Math.PI / 2, 0, 1], { Units: 'rad, rad, m' }) }, [90, 0, 1]],
    ['angles without a distance', { SourcePosition: spherical([120, 30, 0]) }, [120, 30, 0]],
    ['a listener who faces left', { ListenerView: cartesian([0, 5, 0]) }, [0, 0, 2]],
    [
      'a spherical view',
      { ListenerView: spherical([30, 0, 1]), ListenerUp: withAttrs([0, 90, 1], {}) },
      [60, 0, 2],
    ],
    [
      'a spherical view and the default up',
      { ListenerView: spherical([30, 0, 1]), ListenerUp: withAttrs([0, 0, 1], {}) },
      [60, 0, 2],
    ],
    [
      'a listener who looks up',
      { SourcePosition: spherical([0, 0, 1]), ListenerView: spherical([0, 20, 1]) },
      [0, -20, 1],
    ],
    ['a listener upside down', { ListenerUp: cartesian([0, 0, -1]) }, [270, 0, 2]],
    [
      'a listener away from the origin',
      { SourcePosition: cartesian([4, 1, 1.5]), ListenerPosition: cartesian([3, 2, 1.5]) },
      [315, 0, Math.SQRT2],
    ],
  ])('places %s', async (_, variables, expected) => {
    const { directions, distancesM } = await read(variables);
    const actual = [directions[0].azimuthDeg, directions[0].elevationDeg, distancesM[0]];
    expect(actual).toEqual(expected.map((value) => expect.closeTo(value, 3)));
  });

  it.each([
    ['FIRE', [2, 1, 2, 3], [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]],
    ['FIR-E', [2, 1, 3, 2], [1, 4, 2, 5, 3, 6, 7, 10, 8, 11, 9, 12]],
  ])('unfolds a turning head and two loudspeakers stored as %s', async (DataType, shape, data) => {
    const sofa = await read(
      {
        'Data.IR': { shape, data },
        'Data.Delay': { shape: [1, 1, 2], data: [0, 1] },
        SourcePosition: cartesian([1, 0, 0]),
        EmitterPosition: { ...cartesian([0, 1, 0], [0, -1, 0]), shape: [2, 3, 1] },
        ListenerView: spherical([0, 0, 1], [45, 0, 1]),
      },
      { DataType, SOFAConventions: 'MultiSpeakerBRIR' },
    );
    expect(sofa).toMatchObject({ kind: 'room', measurements: 4, taps: 3 });
    expect(sofa.directions.map(({ azimuthDeg }) => azimuthDeg)).toEqual([45, 315, 0, 270]);
    expect([0, 1, 2, 3].map((m) => sofa.response(m)[0].join())).toEqual([
      '1,2,3',
      '0,4,5,6',
      '7,8,9',
      '0,10,11,12',
    ]);
  });
});

describe('ears', () => {
  const rightFirst = (y: number) => ({ ...cartesian([0, -y, 0], [0, y, 0]), shape: [2, 3, 1] });
  const farFirst = { shape: [1, 2, 2], data: [...FAR, ...NEAR] };
  const ahead = spherical([0, 0, 1]);

  it.each([
    ['the responses show that it is the left', { ReceiverPosition: rightFirst(0.08) }, [NEAR, FAR]],
    ['swapped the two', { ReceiverPosition: rightFirst(0.09), 'Data.IR': farFirst }, [NEAR, FAR]],
    ['early SOFA writers', { ReceiverPosition: rightFirst(0.09), SourcePosition: ahead }, [NEAR, FAR]],
    ['swapped the two', { ReceiverPosition: rightFirst(0.08), SourcePosition: ahead }, [FAR, NEAR]],
    ['the ears may be swapped or the azimuths clockwise', { 'Data.IR': farFirst }, [FAR, NEAR]],
  ])('orders them and says: %s', async (warning, variables, expected) => {
    const sofa = await read(variables);
    expect(plain(sofa.response(0))).toEqual(expected);
    expect(sofa.warnings).toEqual([expect.stringContaining(warning)]);
  });
});

it('does without a ReceiverPosition that it cannot read', async () => {
  const sofa = await read({ ReceiverPosition: { shape: [3, 2], data: [0, 0, 0.09, -0.09, 0, 0] } });
  expect(plain(sofa.response(0))).toEqual([NEAR, FAR]);
  expect(sofa.warnings).toEqual([
    expect.stringMatching(/ReceiverPosition has the shape \[3, 2\].* left, right/),
  ]);
});

describe('Data.Delay', () => {
  const delayed = (...data: number[]) => read({ 'Data.Delay': { shape: [1, 2], data } });

  it('shifts each ear by its own', async () => {
    expect((await delayed(1, 2)).response(0).map(String)).toEqual(['0,1,0,0', '0,0,0,0.25']);
  });

  it('keeps fractions of a sample', async () => {
    const centroid = (ir: Float32Array) =>
      ir.reduce((sum, tap, n) => sum + n * tap, 0) / ir.reduce((a, b) => a + b);
    const centroids = (await delayed(40.25, 50.5)).response(0).map(centroid);
    expect(centroids).toEqual([expect.closeTo(40.25, 3), expect.closeTo(51.5, 3)]);
  });

  it('keeps the interaural difference when one is negative', async () => {
    const sofa = await delayed(-1, 1);
    expect(sofa.response(0).map(String)).toEqual(['1,0,0,0', '0,0,0,0.25']);
    expect(sofa.warnings).toEqual([expect.stringContaining('Data.Delay is negative')]);
  });
});

describe('errors', () => {
  it.each([
    ['its DataType is TF; expected impulse responses', { 'Data.IR': undefined }, { DataType: 'TF' }],
    ['found an HDF5 file that is not SOFA', { 'Data.IR': undefined }, { Conventions: 'CF-1.8' }],
    ['Data.IR is missing or empty', { 'Data.IR': undefined }],
    [
      'Data.IR has the shape [2]; expected [measurements, receivers, taps]',
      { 'Data.IR': { shape: [2], data: [1, 0] } },
    ],
    ['Data.IR[0, 1, 0] is NaN', { 'Data.IR': { shape: [1, 2, 2], data: [1, 0, NaN, 0] } }],
    [
      'Data.IR would unpack to 100000 × 2 × 100000 values',
      { 'Data.IR': { shape: [1e5, 2, 1e5], data: [1] } },
    ],
    ['Data.IR would unpack to 1000 × 2 × 50000 values', { 'Data.IR': { shape: [1e3, 2, 5e4], data: [1] } }],
    ['Data.SamplingRate is missing', { 'Data.SamplingRate': undefined }],
    ['Data.SamplingRate is 0', { 'Data.SamplingRate': { shape: [1], data: [0] } }],
    ['Data.SamplingRate holds text', { 'Data.SamplingRate': { shape: [1], data: ['fast'], dtype: 'S4' } }],
    [
      'Data.SamplingRate has both 44100 and 48000 Hz',
      { 'Data.SamplingRate': { shape: [2], data: [44100, 48000] } },
    ],
    [
      'Data.Delay has the shape [1, 3]; expected [1, 2]',
      { 'Data.Delay': { shape: [1, 3], data: [1, 2, 3] } },
    ],
    ['Data.Delay holds 1000000000 samples', { 'Data.Delay': { shape: [1, 2], data: [0, 1e9] } }],
    ['SourcePosition is missing', { SourcePosition: undefined }],
    [
      'SourcePosition has the shape [2, 3]; expected [1, 3]',
      { SourcePosition: spherical([0, 0, 1], [5, 0, 1]) },
    ],
    [
      'SourcePosition has the Type "polar"',
      { SourcePosition: { ...cartesian([0, 0, 1]), attrs: { Type: 'polar' } } },
    ],
    ['found ListenerRotation', { ListenerRotation: cartesian([90, 0, 0]) }],
  ])('says: %s', async (message, variables, attrs = {}) => {
    const error = await read(variables, attrs).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(`a.sofa: ${message}`);
  });

  it('names another format', async () => {
    const wav = Buffer.from('RIFF....WAVE');
    expect(isSofa(wav)).toBe(false);
    await expect(readSofa(wav, 'a.sofa')).rejects.toThrow('a.sofa: found WAV audio; expected a SOFA file.');
  });

  it('still reads, and has left no files behind, after many bad ones', async () => {
    const { FS } = await h5.ready;
    const [bytes, before] = [await sofaFile(), FS.readdir('/')];
    for (let i = 0; i < 1000; i++) {
      await expect(readSofa(bytes.subarray(0, 999), 'a.sofa')).rejects.toThrow(
        `a.sofa: cannot read the file; it is truncated, with 999 of ${bytes.length} bytes.`,
      );
    }
    expect(plain((await readSofa(bytes, 'a.sofa')).response(0))).toEqual([NEAR, FAR]);
    expect(FS.readdir('/')).toEqual(before);
  });
});

describeWithData('published files', () => {
  const open = (file: string) => readSofa(readFileSync(dataFile(file)), file);

  // Shapes as h5py reports them.
  describe.each([
    ['MIT_KEMAR_normal_pinna', 'head', 44100, 710, 512, []],
    ['CIPIC_subject_003_hrir_final_itdInDelayField', 'head', 44100, 1250, 200, ['show that it is the left']],
    ['3DTI_HRTF_IRC1008_256s_96000Hz', 'head', 96000, 187, 256, []],
    ['3DTI_BRIR_medium_44100Hz', 'room', 44100, 4, 53287, ['3 of 4 sources are at a distance of 0']],
  ])('%s', (file, kind, sampleRate, measurements, taps, warnings) => {
    it(`is a ${kind}`, async () => {
      const sofa = await open(`hrtf/${file}.sofa`);
      expect(sofa).toMatchObject({ kind, sampleRate, measurements, taps, receivers: 2 });
      expect(sofa.warnings).toEqual(warnings.map((text) => expect.stringContaining(text)));
    });

    it.each([
      [90, 0],
      [-90, 1],
    ])('has a source at %i° louder and earlier in ear %i', async (azimuthDeg, ear) => {
      const sofa = await open(`hrtf/${file}.sofa`);
      const ears = sofa.response(nearestDirection(sofa.directions, { azimuthDeg, elevationDeg: 0 }));
      const [near, far] = [ears[ear], ears[1 - ear]].map((ir) =>
        ir.subarray(0, onset(ears[ear]) + 0.003 * sampleRate),
      );
      expect(10 * Math.log10(energy(near) / energy(far))).toBeGreaterThan(6);
      // Woodworth: (π/2 + 1) · 87.5 mm / c = 0.66 ms. A threshold finds an onset only to a few tenths.
      const delayMs = (1000 * (onset(far) - onset(near))) / sampleRate;
      expect(delayMs).toBeGreaterThan(0.36);
      expect(delayMs).toBeLessThan(0.96);
    });
  });

  it('reads twelve seatings of a headphone', async () => {
    const sofa = await open('headphones/FABIAN_HD800S_HpIRs.sofa');
    expect(sofa).toMatchObject({
      kind: 'headphone',
      measurements: 12,
      taps: 4096,
      directions: [],
      warnings: [],
    });
    const levelsDb = [0, 11].flatMap((m) => sofa.response(m).map((ir) => 10 * Math.log10(energy(ir))));
    expect(Math.max(...levelsDb) - Math.min(...levelsDb)).toBeLessThan(4);
  });

  it('does not pass damaged samples on', async () => {
    const bytes = readFileSync(dataFile('hrtf/MIT_KEMAR_normal_pinna.sofa')).fill(0, 500_000, 500_100);
    await expect(readSofa(bytes, 'a.sofa')).rejects.toThrow(
      'a.sofa: cannot read Data.IR; its HDF5 structure is damaged.',
    );
  });
});
