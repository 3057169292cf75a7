import { expect, it } from 'vitest';
import { runReport } from '../../notebooks/report/run-report.js';
import type { Result, RunResult } from '../../sim/result.js';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { divergedRun, run, sampleInput } from './sample-run.js';

const talker = { name: '<i>talker</i>', role: 'real', signal: 'white' };
const unnamed = { role: 'virtual', signal: 'white' };

describeInBrowser('what happened during a run, in its report', () => {
  const open = useBrowser();

  async function reader(result: Partial<Result>, scenario: object = {}) {
    const input = sampleInput({ runs: [run('fast', 20)], ...result }, scenario);
    const paths = [...input.paths, { ...input.paths[0], group: 'A source' }];
    const { page } = await open(runReport({ ...input, paths, clips: [] }));
    return async (selector: string) =>
      (await page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
  }

  it('names the source that an event starts or stops', async () => {
    const events = [
      { atS: 0.5, start: talker.name },
      { atS: 1, stop: 0 },
      { atS: 1.5, reseat: true },
    ];
    const few = await reader({}, { sources: [unnamed, talker], events });
    expect(await few('#learning .marker')).toEqual([
      '<i>talker</i> starts at 0.5 s',
      'Source 1 stops at 1 s',
      'Reseated at 1.5 s',
    ]);
    const many = await reader({}, { sources: [unnamed, talker], events: [...events, ...events] });
    expect(await many('#learning .marker')).toEqual(['<i>talker</i> starts', 'Source 1 stops', 'Reseated']);
  });

  it('tells a noticed reseating from a missed one and from a false alarm', async () => {
    const events = [
      { atS: 0.2, stop: 0 },
      { atS: 1, reseat: true },
      { atS: 1.5, reseat: true },
    ];
    const texts = await reader({ runs: [{ ...run('fast', 20), reseatsNoticedS: [0.25, 1.54] }] }, { events });
    expect(await texts('#verdict dd')).toEqual([
      'fast took the headset to have moved at 0.25 s, with no new reseating.',
      'fast did not notice the reseating at 1 s, and went on adapting as usual.',
      'fast noticed the reseating at 1.5 s after 40 ms.',
    ]);
    expect(await texts('#learning .marker')).toContain('fast noticed a reseating at 1.54 s');
  });

  it('says what moves, and that the paths are those of the start', async () => {
    const sources = [
      { ...unnamed, azimuthDegPerS: -90 },
      { ...talker, trajectory: [{ atS: 2, azimuthDeg: 60 }] },
    ];
    const texts = await reader({}, { sources, listener: { yawDegPerS: 20 } });
    expect(await texts('#verdict dd')).toEqual([
      'Source 1 circles the listener to the right at 90° a second, <i>talker</i> follows a trajectory at up to ' +
        '30° a second and the head turns to the left at 20° a second.',
    ]);
    expect((await texts('.kicker'))[0]).toMatch(/moving sources · turning head$/);
    expect(await texts('#paths figcaption')).toEqual([
      'Driver',
      'A source At the start of the run, before anything has moved.',
    ]);
  });

  it('does not take waypoints in one place for motion', async () => {
    const texts = await reader({}, { sources: [{ ...unnamed, trajectory: [{ atS: 1, azimuthDeg: 0 }] }] });
    expect(await texts('#verdict dd')).toEqual([]);
    expect(await texts('#paths figcaption')).toEqual(['Driver', 'A source']);
  });

  it("gives the time and cause of a controller's failure once, as text", async () => {
    const failure = { atS: 0.3, cause: 'mine.ts:7 threw in process: <b>oops</b>' };
    const failed: RunResult = { id: 'mine', type: 'module', status: 'invalid', failure, left: {}, right: {} };
    const warnings = [`mine failed at 0.300 s and was muted. ${failure.cause}`];
    const alone = await reader({ runs: [failed], warnings });
    expect(await alone('.headline, #verdict dd')).toEqual([
      'mine failed, and was muted.',
      `mine failed at 0.300 s, and was muted. ${failure.cause}`,
    ]);
    const mixed = await reader({ runs: [failed, divergedRun('direct')] });
    expect((await mixed('.headline'))[0]).toContain('headset diverged or failed');
    expect(await mixed('#learning .marker')).toContain('mine failed at 0.300 s');
  });
});
