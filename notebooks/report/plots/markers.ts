import { switchOf } from '../../../sim/scenario/event.js';
import type { Scenario } from '../../../sim/scenario/schema.js';
import type { Marker } from '../../page/chart-spec.js';
import type { Color } from '../../page/pen.js';
import type { ReportView, RunView } from '../view.js';
import { sourceName } from '../wording.js';

/** More of a kind than this share entries in the key, which then give no times. */
const MAX_TIMED_KEYS = 4;
/** None of these is a controller's colour. */
const SOURCE_COLORS: readonly Color[] = ['muted', 'path-1', 'path-2', 'path-3'];

function timed(markers: readonly Marker[]): readonly Marker[] {
  if (markers.length > MAX_TIMED_KEYS) return markers;
  return markers.map((marker) => ({
    ...marker,
    label: `${marker.label} at ${Number(marker.x.toFixed(3))} s`,
  }));
}

function eventMarkers({ events, sources }: Scenario): Marker[] {
  const switched = [...new Set(events.flatMap((event) => switchOf(event, sources)?.index ?? []))];
  return events.map((event): Marker => {
    const change = switchOf(event, sources);
    if (!change) return { x: event.atS, label: 'Reseated', pen: { color: 'ink', dash: 'dashed' } };
    const color = SOURCE_COLORS[switched.indexOf(change.index) % SOURCE_COLORS.length];
    return {
      x: event.atS,
      label: `${sourceName(sources, change.index)} ${change.on ? 'starts' : 'stops'}`,
      pen: { color, dash: change.on ? 'solid' : 'dashDot' },
    };
  });
}

function runMarkers({ id, pen: { color }, divergence, failure, reseatsNoticedS = [] }: RunView): Marker[] {
  const pen = { color, dash: 'dotted' } as const;
  const notices = timed(reseatsNoticedS.map((x) => ({ x, label: `${id} noticed a reseating`, pen })));
  const x = (divergence ?? failure)?.atS;
  if (x === undefined) return [...notices];
  return [...notices, { x, label: `${id} ${divergence ? 'diverged' : 'failed'} at ${x.toFixed(3)} s`, pen }];
}

/** What happened when: in the scene, then to each controller. */
export function timeMarkers({ scenario, runs }: ReportView): Marker[] {
  return [...timed(eventMarkers(scenario)), ...runs.flatMap(runMarkers)];
}
