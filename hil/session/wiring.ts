import { unitVector } from '../../dsp/direction.js';
import { areOpposed, leadingSign } from '../../dsp/measure/polarity.js';
import { signalToNoiseDb } from '../../dsp/measure/quality.js';
import { onset } from '../../dsp/samples.js';
import { EAR_NAMES, EARS, perEar, type Ear } from '../../dsp/stereo.js';
import type { Rig } from '../rig.js';
import { inputName, microphonesOf, outputName, placesOf, type Place } from './channels.js';
import { CLEARLY, Evidence, other } from './evidence.js';
import { fault, warning, type Finding } from './finding.js';
import type { Pass } from './pass.js';
import { isHeard } from './paths.js';
import { MAX_LATENCY_S } from './stimuli.js';

/** A driver's leak to the outside stays under this gain, in energy, unless the microphones' gains are far apart. */
const LEAK = 0.02;
/** Sound from the side reaches the near ear at least this much sooner. */
const INTERAURAL_S = 1.5e-4;
const CHECK_MICROPHONE = 'Check its cable, power and gain, and its channel in the rig file.';
const CHECK_OUTPUT = 'Check its cable and amplifier, and its channel in the rig file.';

function dead(rig: Rig, input: number): Finding {
  return fault(`The ${inputName(rig, input)} is dead: it hears no signal.`, CHECK_MICROPHONE);
}

function swappedEars(evidence: Evidence): Finding[] {
  const { rig } = evidence;
  const crossed = placesOf(rig).filter((place) => evidence.isCrossed(place));
  const drivers = `outputs ${rig.outputs.drivers.join(' and ')}`;
  const inputs = (place: Place): string => `inputs ${rig.inputs[place]!.join(' and ')}`;
  const anyStraight = placesOf(rig).some((place) =>
    EARS.every(
      (ear) => evidence.fromDriver(ear, place) > CLEARLY * evidence.fromDriver(ear, place, other(ear)),
    ),
  );
  if (crossed.includes('inner') && !anyStraight) {
    const suspects = `the drivers (${drivers}) or else the ${crossed.join(' and ')} microphones (${crossed.map(inputs).join(', ')})`;
    return [
      fault(
        `Left and right are swapped: each driver is heard at the other ear, so ${suspects} are crossed.`,
        'Exchange the two cables, or the two channels in the rig file.',
      ),
    ];
  }
  return crossed.map((place) =>
    fault(
      `The left and right ${place} microphones (${inputs(place)}) are swapped.`,
      `Exchange the two cables, or the channels of inputs.${place}.`,
    ),
  );
}

/** Each driver should be heard, and most of all by its own inner microphone. */
function driverSide(evidence: Evidence, ear: Ear): Finding[] {
  const { rig } = evidence;
  const [driver, inner, outer] = [rig.outputs.drivers[ear], rig.inputs.inner[ear], rig.inputs.outer[ear]];
  const [atInner, atOuter] = [evidence.gain(driver, inner), evidence.gain(driver, outer)];
  const atOtherInner = evidence.fromDriver(other(ear), 'inner');
  const isDirect = atInner > 0 || atOuter > (atOtherInner > 0 ? atOtherInner / CLEARLY ** 2 : LEAK);
  if (atOuter > CLEARLY * atInner && isDirect && !evidence.isMute(inner)) {
    const message = `The ${EAR_NAMES[ear]} inner and outer microphones (inputs ${inner} and ${outer}) are swapped: the outer one hears more of the driver.`;
    return [
      fault(
        message,
        'Exchange the two cables, or the channels in the rig file. If they are right, check the inner microphone and both gains.',
      ),
    ];
  }
  if (atInner > 0) return [];
  if (evidence.isMute(inner) || (evidence.sounds(driver) && !evidence.hears(inner)))
    return [dead(rig, inner)];
  if (evidence.sounds(driver))
    return [
      fault(
        `The ${inputName(rig, inner)} hears other outputs, but not the ${outputName(rig, driver)}.`,
        'Check both channels in the rig file.',
      ),
    ];
  // If the other driver leaks to the outside, so would this one.
  if (evidence.hears(inner) || evidence.fromDriver(other(ear), 'outer') > 0)
    return [fault(`The ${outputName(rig, driver)} is dead: no microphone hears it.`, CHECK_OUTPUT)];
  return [
    fault(
      `The ${inputName(rig, inner)} or the ${outputName(rig, driver)} is dead: no signal passes between them.`,
      `Tap the microphone and listen to the driver to tell which. ${CHECK_MICROPHONE}`,
    ),
  ];
}

/** A closed headphone's outer microphones may rightly hear nothing, so they are called dead only on evidence. */
function otherMicrophones(evidence: Evidence): Finding[] {
  const { rig, outputs } = evidence;
  const loudspeakerSounds = outputs.some(
    (output) => !rig.outputs.drivers.includes(output) && evidence.sounds(output),
  );
  return microphonesOf(rig)
    .filter(({ place, ear, channel }) => {
      if (place === 'inner' || evidence.hears(channel)) return false;
      if (evidence.isMute(channel) || loudspeakerSounds) return true;
      if (EARS.some((side) => evidence.fromDriver(side, 'inner') <= evidence.fromDriver(side, 'outer')))
        return false;
      const twin = evidence.path(rig.outputs.drivers[other(ear)], rig.inputs[place]![other(ear)]);
      return place === 'drum' || (isHeard(twin) && signalToNoiseDb(twin) > 20);
    })
    .map(({ channel }) => dead(rig, channel));
}

/** One side against the other. Both sides inverted is no fault: some headphones are built so, and calibration absorbs it. */
function polarity(evidence: Evidence): Finding[] {
  const { rig } = evidence;
  const { drivers } = rig.outputs;
  for (const place of placesOf(rig)) {
    const paths = perEar((ear) => evidence.path(drivers[ear], rig.inputs[place]![ear]));
    if (!paths.every((path) => isHeard(path) && signalToNoiseDb(path) > 10)) continue;
    const signs = paths.map(({ response }) => leadingSign(response));
    if (signs[0] === signs[1] || !areOpposed(paths[0].response, paths[1].response, 600, rig.sampleRate))
      continue;
    const ear = signs.indexOf(-1);
    const suspect = inputName(rig, rig.inputs[place]![ear]);
    const message = `The ${place === 'inner' ? `${outputName(rig, drivers[ear])} or the ${suspect}` : suspect} is inverted: its polarity is opposite to the other ear's.`;
    return [
      (place === 'outer' ? warning : fault)(
        message,
        'Look for a polarity switch, or a cable with its two signal wires crossed, on either side.',
      ),
    ];
  }
  return [];
}

function loudspeakers(evidence: Evidence): Finding[] {
  const { rig } = evidence;
  const outer = `outer microphones (inputs ${rig.inputs.outer.join(' and ')})`;
  return rig.outputs.loudspeakers.flatMap((loudspeaker) => {
    const { channel } = loudspeaker;
    if (!evidence.outputs.includes(channel)) return [];
    const name = outputName(rig, channel);
    if (!evidence.sounds(channel))
      return [fault(`The ${name} is dead: no microphone hears it.`, CHECK_OUTPUT)];
    if (rig.inputs.outer.some((input) => evidence.gain(channel, input) === 0)) return [];
    const [left, right] = rig.inputs.outer.map((input) => evidence.path(channel, input).response);
    const toLeft = unitVector(loudspeaker)[1];
    const leftSoonerS = (onset(right) - onset(left)) / rig.sampleRate;
    if (Math.abs(toLeft) > 0.5 && Math.sign(toLeft) * leftSoonerS < -INTERAURAL_S) {
      return [
        warning(
          `The ${name} reaches the far ear first, so the ${outer} may be swapped.`,
          'Check them, and azimuthDeg, which is positive to the left.',
        ),
      ];
    }
    if (leadingSign(left) !== leadingSign(right) && areOpposed(left, right, 250, rig.sampleRate)) {
      return [
        warning(
          `One of the ${outer} is inverted: they hear the ${name} in opposite polarity.`,
          'Look for a polarity switch or a miswired cable.',
        ),
      ];
    }
    return [];
  });
}

/** Dead, swapped and inverted channels. */
export function wiringFindings(pass: Pass, rig: Rig): Finding[] {
  const evidence = new Evidence(pass, rig);
  if (!pass.timing) {
    const message = `No microphone hears either driver (outputs ${rig.outputs.drivers.join(' and ')}) within ${MAX_LATENCY_S} s: the drivers or the microphones are dead.`;
    return [
      fault(
        message,
        "Check the amplifier, the microphones' power and gain, the system's permission to record, and the channels in the rig file.",
      ),
    ];
  }
  const swaps = swappedEars(evidence);
  // Every later test takes the sides to be right.
  if (swaps.length > 0) return swaps;
  const sides = EARS.flatMap((ear) => driverSide(evidence, ear));
  const findings = [
    ...sides,
    ...otherMicrophones(evidence),
    ...(sides.length > 0 ? [] : polarity(evidence)),
    ...loudspeakers(evidence),
  ];
  if (rig.inputs.loopback && pass.timing.from !== 'loopback') {
    findings.push(
      fault(
        `The loopback from output ${rig.outputs.loopback} to input ${rig.inputs.loopback} is dead.`,
        'Connect it, or remove both ends from the rig file.',
      ),
    );
  }
  return findings;
}
