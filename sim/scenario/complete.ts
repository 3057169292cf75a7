import { controllerSchema } from '../../dsp/controllers/index.js';
import { DEFAULT_CANAL_MM } from './listener.js';
import type { ParsedScenario, Scenario } from './schema.js';
import { DEFAULT_DISTANCE_M, DEFAULT_LEVEL_DB, type Source } from './source.js';

function completeSource(source: Source, inModeledRoom: boolean): Source {
  const filled = { ...source };
  if (typeof source.signal === 'string') filled.levelDb ??= DEFAULT_LEVEL_DB;
  if (source.toInner ?? source.diffuse) return filled;
  filled.azimuthDeg ??= 0;
  filled.elevationDeg ??= 0;
  if (inModeledRoom) filled.distanceM ??= DEFAULT_DISTANCE_M;
  return filled;
}

function completeListener({ listener, headset }: ParsedScenario): ParsedScenario['listener'] {
  if (!('taper' in listener.ear)) return listener;
  return {
    ...listener,
    ear: { lengthMm: DEFAULT_CANAL_MM[headset.type === 'insert' ? 'insert' : 'cup'], ...listener.ear },
  };
}

/** A file's name without its folder and extension. */
export function stemOf(file: string): string {
  return file.replace(/^.*[/\\]|\.[a-z]{2,4}$/gi, '');
}

/** Fills in the defaults that depend on other keys. */
export function completeScenario(parsed: ParsedScenario, defaultName: string): Scenario {
  const { version, name = defaultName, events, expect, ...rest } = parsed;
  const hasVirtual = parsed.sources.some(({ role }) => role === 'virtual');
  const controllers = parsed.controllers ?? [
    controllerSchema.parse({ type: hasVirtual ? 'kalman' : 'passive' }),
  ];
  return {
    version,
    name,
    ...rest,
    listener: completeListener(parsed),
    sources: parsed.sources.map((source) => completeSource(source, !!parsed.room && 'rt60S' in parsed.room)),
    controllers: controllers.map((options) => ({
      id: 'type' in options ? options.type : stemOf(options.module),
      ...options,
    })),
    events,
    expect,
  };
}
