import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Queue, QueueEvents } from 'bullmq';
import { expect, it, onTestFinished } from 'vitest';
import { VERSION } from '../../sim/version.generated.js';
import { earbench, ROOT, scratch } from '../support/cli.js';
import { otherVersion, start, trialsKept, until, untilKept } from '../support/process.js';
import { describeWithRedis, startRedis } from '../support/redis.js';
import { csvOf, montecarlo, rowsOf, studyFolder } from '../support/study.js';

const PASSWORD = 'hunter/2';

/** In an empty folder, as on another machine. */
const worker = (url, cwd = scratch(), bin = undefined) =>
  start(['worker', '--queue', url, '--workers', '1'], cwd, bin);

async function localCsv(cwd, trials) {
  await earbench(montecarlo(trials, 'local'), cwd);
  return csvOf(cwd, 'local');
}

describeWithRedis('a study through a queue', () => {
  it('gives the local trials.csv though one of two workers is killed, and leaves no key', async () => {
    const [{ url, client }, cwd] = [await startRedis(PASSWORD), studyFolder()];
    const study = start(montecarlo(40, 'queue', '--queue', url), cwd);
    await study.says('Waiting for workers');
    const victim = worker(url);
    await untilKept(join(cwd, 'queue'), 2);
    // Frozen with trials in hand, so that it cannot finish the study before the other has joined.
    victim.signal('SIGSTOP');
    const [active] = await client.keys('earbench:*:active');
    expect(await client.llen(active)).toBeGreaterThan(0);
    const survivor = worker(url);
    await survivor.says('Working on');
    await victim.kill();

    expect(await study.done).toBe(0);
    expect(csvOf(cwd, 'queue')).toBe(await localCsv(cwd, 40));
    await survivor.says('Done with');
    expect(await survivor.kill('SIGTERM')).toBe(143);
    await until(async () => expect(await client.keys('*')).toEqual([]));
    expect(study.stdout + study.stderr + survivor.stderr).not.toContain('hunter');
  });

  it('gives up a trial that keeps losing its worker, and only that one', async () => {
    const [{ url, client }, cwd] = [await startRedis(), studyFolder()];
    const study = start(montecarlo(3, 'queue', '--queue', url), cwd);
    await until(async () => expect(await client.keys('*:trial-3')).toHaveLength(1));
    // As a sixth dead worker leaves it: taken, without a lock, and with five stalls on record.
    const [wait] = await client.keys('*:wait');
    const taken = await client.rpoplpush(wait, wait.replace(/wait$/, 'active'));
    await client.hset(wait.replace(/wait$/, taken), 'stc', 5);
    worker(url);
    expect(await study.done).toBe(0);
    const rows = rowsOf(csvOf(cwd, 'queue'));
    expect(rows.map(({ status }) => status)).toEqual(['failed', 'failed', 'ok', 'ok', 'ok', 'ok']);
    expect(rows[0].reason).toContain('The queue gave the trial up');
  });

  it('is refused by a worker of another version, and served by a matching one', async () => {
    const [{ url }, cwd] = [await startRedis(), studyFolder()];
    const other = worker(url, scratch(), otherVersion('99.0.0'));
    const study = start(montecarlo(3, 'queue', '--queue', url), cwd);
    await study.says(/refuses this study: it has earbench version 99.0.0/);
    await other.says(/Refusing the study/);
    expect(trialsKept(join(cwd, 'queue'))).toBe(0);
    worker(url);
    expect(await study.done).toBe(0);
    expect(rowsOf(csvOf(cwd, 'queue')).map(({ status }) => status)).toEqual(Array(6).fill('ok'));
  });

  it('shares a worker with a study whose files have the same names', async () => {
    const [{ url }, first, second] = [await startRedis(), studyFolder(), studyFolder()];
    rmSync(join(second, 'a.wav'));
    symlinkSync('b.wav', join(second, 'a.wav'));
    const studies = [first, second].map((cwd) => start(montecarlo(8, 'queue', '--queue', url), cwd));
    for (const study of studies) await study.says('Waiting for workers');
    worker(url);
    for (const study of studies) expect(await study.done).toBe(0);
    expect(csvOf(second, 'queue')).not.toBe(csvOf(first, 'queue'));
    for (const cwd of [first, second]) expect(csvOf(cwd, 'queue')).toBe(await localCsv(cwd, 8));
  });

  it.each(['SIGKILL', 'SIGSTOP'])(
    'exits with 4, and keeps its progress, if Redis gets %s',
    async (signal) => {
      const [{ url, server }, cwd] = [await startRedis(PASSWORD), studyFolder()];
      const [study, helper] = [start(montecarlo(2000, 'queue', '--queue', url), cwd), worker(url)];
      await untilKept(join(cwd, 'queue'), 2);
      server.signal(signal);
      expect([await study.done, await helper.done]).toEqual([4, 4]);
      expect(study.stderr).toMatch(/redis:\/\/127.0.0.1:\d+: lost the queue: .* \d+ of 2000 trials are kept/);
      expect(study.stderr + helper.stderr).not.toContain('hunter');

      const trials = trialsKept(join(cwd, 'queue')) + 2;
      expect((await earbench(montecarlo(trials, 'queue'), cwd)).stderr).toContain('Resuming');
      expect(csvOf(cwd, 'queue')).toBe(await localCsv(cwd, trials));
    },
  );

  it('exits with 4 if Redis is emptied under it', async () => {
    const { url, client } = await startRedis();
    const study = start(montecarlo(4, 'queue', '--queue', url), studyFolder());
    await study.says('Waiting for workers');
    await client.flushall();
    expect([await study.done, study.stderr]).toEqual([4, expect.stringContaining('no longer has the study')]);
  });

  it('exits with 4, and writes nothing, for a wrong password or a server that is down', async () => {
    const [{ url, server }, cwd] = [await startRedis(PASSWORD), studyFolder()];
    const refused = async (address, cause) => {
      for (const args of [montecarlo(4, 'queue'), ['worker']]) {
        const { code, stdout, stderr } = await earbench([...args, '--queue', address, '--json'], cwd);
        expect([code, stderr]).toEqual([4, expect.stringMatching(`cannot reach the queue: .*${cause}`)]);
        expect(stdout + stderr).not.toContain('hunter');
      }
    };
    await refused(url.replace('hunter', 'hunter3'), 'WRONGPASS');
    await server.kill();
    await refused(url, 'ECONNREFUSED');
    expect(existsSync(join(cwd, 'queue'))).toBe(false);
  });

  it('removes its keys on Ctrl-C, and has them removed by others after a kill', async () => {
    const [{ url, client }, cwd] = [await startRedis(), studyFolder()];
    const waiting = async () => {
      const study = start(montecarlo(4, 'queue', '--queue', url), cwd);
      await study.says('Waiting for workers');
      await until(async () => expect(await client.keys('*:trial-4')).toHaveLength(1));
      return study;
    };
    expect(await (await waiting()).kill('SIGINT')).toBe(130);
    expect(await client.keys('*')).toEqual([]);

    await (await waiting()).kill();
    // Ends the lease now, not in a minute.
    await client.zadd('earbench:studies', 0, (await client.zrangebyscore('earbench:studies', 0, '+inf'))[0]);
    worker(url);
    await until(async () => expect(await client.keys('*')).toEqual(['earbench:workers']));
  });

  it("gets neither code run, nor a worker's own files read, nor a bad scenario past the worker", async () => {
    const { url, client } = await startRedis();
    worker(url, studyFolder());
    const id = randomUUID();
    const member = { id, name: 'test', version: VERSION, threads: 0 };
    await client.zadd('earbench:studies', Date.now() + 600_000, JSON.stringify(member));
    const options = { connection: client, prefix: 'earbench' };
    const [queue, events] = [new Queue(id, options), new QueueEvents(id, { ...options, lastEventId: '0' })];
    onTestFinished(async () => void (await Promise.all([queue.close(), events.close()])));
    const failure = async (scenario) =>
      (await (await queue.add('trial', { scenario })).waitUntilFinished(events)).failure;

    expect(await failure({ sources: [{}], controllers: [{ module: './mine.js' }] })).toContain(
      'never run code',
    );
    expect(await failure({ sources: [{ signal: { file: 'a.wav' } }] })).toContain(
      'a.wav: did not come with the study',
    );
    expect(await failure({ sources: [{}], durationS: -1 })).toContain('durationS: found -1');
    expect(await failure(undefined)).toContain('expected { sources');
    expect(await failure({ sources: [{}], durationS: 0.1 })).toBeUndefined();
  });

  it('refuses to submit a module, before running any of it', async () => {
    const { url, client } = await startRedis();
    const cwd = studyFolder({ sources: [{}], controllers: [{ module: './mine.ts' }] });
    writeFileSync(join(cwd, 'mine.ts'), "console.log('ran'); export default () => ({ process() {} });");
    const { code, stdout, stderr } = await earbench(montecarlo(2, 'queue', '--queue', url), cwd);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain('controllers.0.module: workers never run code');
    expect(await client.keys('*')).toEqual([]);
  });

  it('says what to install without the optional packages, which a local study does not need', async () => {
    const [{ url }, cwd, bin] = [await startRedis(), studyFolder(), otherVersion(VERSION)];
    const modules = join(bin, '../../node_modules');
    rmSync(modules);
    mkdirSync(modules);
    for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => !/bullmq|ioredis/.test(name)))
      symlinkSync(join(ROOT, 'node_modules', name), join(modules, name));

    expect(await start(montecarlo(1, 'local'), cwd, bin).done).toBe(0);
    const study = start(montecarlo(1, 'queue', '--queue', url), cwd, bin);
    expect([await study.done, study.stderr]).toEqual([4, expect.stringContaining('npm install bullmq')]);
  });
});
