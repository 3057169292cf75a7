import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cupIsolation } from '../../models/cup.js';
import { canal, eardrum, rigidWall, shapedTubes } from '../../models/ear/canal.js';
import { openCanalResponse } from '../../models/ear/open-canal.js';
import { sphericalHead } from '../../models/head.js';
import { insertAt, seatInsert } from '../../models/insert.js';
import { arrivalsIn, distanceToWallM } from '../../models/room.js';
import { Random } from '../../dsp/random.js';
import { allowedBy, between, notFinite, SCHEMA, seeded } from '../support/arbitrary.js';
import { gainDb, powerDb } from '../support/signals.js';

/** Every key of a section, over the range that the schema allows. */
const whole = (schema, own) => allowedBy({ ...schema, required: Object.keys(schema.properties) }, own);
const { listener, headset, room } = SCHEMA.properties;

const ears = whole(listener.properties.ear.anyOf[0]).map(({ drum, drumScale, ...shape }) =>
  canal(shapedTubes(shape), drum === 'rigid' ? rigidWall : eardrum(drumScale)),
);
const inserts = whole(headset.oneOf.find(({ properties }) => properties.type.const === 'insert'));
const rates = between(8000, 192000, true);
const frequencies = between(5, 96000);
const directions = fc.record({ azimuthDeg: between(-360, 360), elevationDeg: between(-90, 90) });
const holds = (runs, ...rest) => fc.assert(fc.property(...rest), seeded(runs));

/** Of a minimum-phase response that was made on too few bins, the part before time 0 wraps around to the end. */
function expectCausal(response, travelSamples) {
  expect(notFinite(response)).toEqual([]);
  expect(response.subarray(0, Math.floor(travelSamples)).some(Boolean)).toBe(false);
  const half = response.length >> 1;
  expect(powerDb(response, half)).toBeLessThan(powerDb(response, 0, half));
}

it('lets no ear give out power, nor its drum take more than enters the canal', () => {
  holds(3000, whole(listener.properties.ear.anyOf[0]), frequencies, ({ drumScale, ...shape }, hz) => {
    const { pressure, flow } = canal(shapedTubes(shape), eardrum(drumScale)).at(hz);
    // The drum has a pressure of 1.
    const [entering, absorbed] = [pressure.re * flow.re + pressure.im * flow.im, eardrum(drumScale)(hz).re];
    expect(absorbed).toBeGreaterThan(0);
    expect(entering).toBeGreaterThan(absorbed);
  });
});

it('lets no insert raise outside sound in the bass, below every resonance', () => {
  holds(1000, ears, inserts, between(1, 20), (ear, insert, hz) => {
    const { outerToDrum } = insertAt(hz, insert)(ear.at(hz), insert.leakRadiusMm);
    expect(outerToDrum.abs()).toBeLessThan(1.05);
  });
});

it('brings sound to the drum no sooner than it can travel, and lets it die away', () => {
  holds(15, ears, inserts, rates, (ear, insert, sampleRate) => {
    const travel = (mm) => (mm * 1e-3 * sampleRate) / 355;
    const paths = seatInsert(insert, ear, insert.leakRadiusMm, sampleRate);
    expectCausal(paths.driverToDrum, travel(ear.lengthMm + insert.nozzleLengthMm));
    expectCausal(paths.outerToDrum, travel(ear.lengthMm));
    expectCausal(paths.driverToInner, 0);
    expectCausal(paths.outerToInner, travel(insert.nozzleLengthMm));
    expectCausal(openCanalResponse(ear, sampleRate), travel(ear.lengthMm));
  });
});

it('lets no cup amplify', () => {
  holds(60, fc.constantFrom('open', 'closed'), rates, between(0, 0.5), (type, sampleRate, share) => {
    expect(gainDb(cupIsolation(type, sampleRate), share * sampleRate, sampleRate)).toBeLessThan(0.5);
  });
});

it('lets no sphere more than double the pressure, or answer before the wave arrives', () => {
  const heads = whole(listener.properties.head.anyOf[0]);
  holds(30, heads, rates, directions, between(0, 0.5), ({ radiusMm }, sampleRate, direction, share) => {
    const { outer, openEar } = sphericalHead(radiusMm, sampleRate)(direction);
    expect(gainDb(outer[0], share * sampleRate, sampleRate)).toBeLessThan(6.2);
    // The wave reaches the head's center at 1 ms. A band limit rings for a few samples ahead.
    const touches = Math.floor((1e-3 - (radiusMm * 1e-3) / 343) * sampleRate) - 3;
    const energyDb = (response, to) => powerDb(response, 0, to) + 10 * Math.log10(to);
    for (const response of openEar)
      expect(energyDb(response, touches)).toBeLessThan(energyDb(response, response.length) - 15);
  });
});

it('lets no reflection come before the direct sound, or be louder', () => {
  const rooms = whole(room.anyOf[0], { rt60S: between(0.001, 3), lengthS: between(0, 0.2) });
  holds(200, rooms, directions, between(0.2, 50), (drawn, direction, distanceM) => {
    fc.pre(distanceM < distanceToWallM(drawn, direction));
    const [direct, ...later] = arrivalsIn(drawn, direction, distanceM, new Random(1, 'room'));
    expect(direct).toMatchObject({ delayS: 0, gain: 1 });
    expect(later.filter(({ delayS }) => !(delayS >= 0))).toEqual([]);
    // After 15 ms, one arrival stands for many images.
    expect(later.filter(({ delayS, gain }) => delayS < 0.015 && !(Math.abs(gain) <= 1))).toEqual([]);
  });
});
