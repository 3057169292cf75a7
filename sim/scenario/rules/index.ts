import { expectationProblem } from '../../expectations.js';
import type { Scenario } from '../schema.js';
import type { Breach } from './breach.js';
import { controllerRules } from './controllers.js';
import { eventRules } from './events.js';
import { motionRules } from './motion.js';
import { sizeRules } from './size.js';
import { diffuseRules, sourceRules } from './sources.js';

function* roomRules({ room, listener }: Scenario): Iterable<Breach> {
  if (room && 'sofa' in room && 'sofa' in listener.head) {
    yield [
      ['room', 'sofa'],
      'a measured room already includes a head. Remove either this or listener.head.sofa',
    ];
  }
}

function* expectRules(scenario: Scenario): Iterable<Breach> {
  for (const key of Object.keys(scenario.expect)) {
    const problem = expectationProblem(key, scenario);
    if (problem) yield [['expect', key], problem];
  }
}

/** What is wrong between keys that are each valid alone. */
export function breachesOf(scenario: Scenario): Breach[] {
  return [
    sourceRules,
    diffuseRules,
    controllerRules,
    eventRules,
    motionRules,
    roomRules,
    sizeRules,
    expectRules,
  ].flatMap((rules) => [...rules(scenario)]);
}
