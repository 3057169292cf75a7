// Runs every command that the manual shows, in a shell, on stand-ins for the user's files.
import { cpSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeWithJack, startJack } from '../support/jack.js';
import { ANSWER } from '../support/listening.js';
import { launch } from '../support/process.js';
import { describeWithRedis, startRedis } from '../support/redis.js';
import { blocksOf, PAGES } from './blocks.js';
import { folderOfStandIns } from './stand-ins.js';

const post = (url, body) => fetch(url, { method: 'POST', body: JSON.stringify(body) });

/** Commands that go on until stopped: what they say when ready, and what a user does with them. */
const SERVERS = [
  { command: 'notebook', ready: /http:/, use: async (url) => expect((await fetch(url)).status).toBe(200) },
  {
    command: 'learn .*--word',
    ready: /http:/,
    async use(url) {
      const { id } = await (await fetch(`${url}/state`)).json();
      for (let trial = 1; trial <= 8; trial++)
        await post(`${url}/answer`, { id, trial, rating: Math.sin(trial) });
    },
  },
  {
    command: 'listen (?!.*--analyze)',
    ready: /http:/,
    async use(url) {
      for (const trial of [1, 2]) await post(`${url}/rating`, { listener: 'script', trial, ...ANSWER });
    },
  },
  { command: 'worker', ready: /Waiting|waiting/ },
  { command: 'hil emulate', ready: /rig\.yaml/ },
];

/** Installing is what package.test.ts does, and this is `npm test`. */
const linesOf = (block) =>
  block
    .split('\n')
    .map((line) => line.replace(/(^| +)# .*/, '').replace('npm ci && npx ', ''))
    .filter((line) => line !== '' && !/^npm /.test(line));

/** Only studies are made smaller. */
const shortened = (line) =>
  line.includes(' montecarlo ') ? `${line.replace(/ --trials \d+/, '')} --trials 2` : line;

async function perform(lines, cwd, afterEach = () => undefined) {
  for (const line of lines) {
    const server = SERVERS.find(({ command }) => new RegExp(`^earbench ${command}`).test(line));
    const shell = `PATH='${join(cwd, 'bin')}${delimiter}'"$PATH"; ${server ? 'exec ' : ''}${shortened(line)}`;
    const running = launch('bash', ['-c', shell], cwd);
    if (server) {
      await running.says(server.ready);
      await server.use?.(/http:\/\/[\d.:]+/.exec(running.stdout)[0]);
    } else expect(await running.done, `${line}\n${running.stderr}`).toBe(0);
    await afterEach(line);
  }
}

const commandsOf = (page) => blocksOf(page, 'sh').flatMap(linesOf);
const [BENCH, STUDIES] = ['docs/bench.md', 'docs/studies.md'];

describe.skipIf(process.platform === 'win32')('the commands of', () => {
  it.each(PAGES.filter((page) => commandsOf(page).length > 0 && page !== BENCH && page !== STUDIES))(
    '%s',
    async (page) => {
      const cwd = await folderOfStandIns();
      // A perfect recording.
      const record = (line) =>
        line.includes('stimulus sweep') && cpSync(join(cwd, 'sweep.wav'), join(cwd, 'recording.wav'));
      await perform(commandsOf(page), cwd, record);
    },
  );

  describeWithRedis('a cluster, in', () => {
    it(STUDIES, async () => {
      const { url } = await startRedis('password');
      const lines = commandsOf(STUDIES).map((line) => line.replace(/redis:\S+/, url));
      await perform(lines, await folderOfStandIns());
    });
  });

  describeWithJack('a rehearsal, in', () => {
    it(BENCH, { timeout: 300_000 }, async () => {
      // The page's own server, but under a name of ours, and as fast as it goes.
      const jack = await startJack('earbench-docs', { mode: 'synchronous' });
      const emulates = (line) => line.includes('hil emulate');
      const lines = [...new Set(commandsOf(BENCH))].filter((line) => !line.startsWith('jackd '));
      lines.sort((a, b) => emulates(b) - emulates(a));
      await perform(lines, await folderOfStandIns(), (line) => emulates(line) && jack.freewheel());
    });
  });
});

it.each(['README.md', 'docs/commands.md'])('runs the program in %s', async (page) => {
  const cwd = await folderOfStandIns();
  const [program] = blocksOf(page, 'ts');
  writeFileSync(join(cwd, 'program.mjs'), `${program}\nconsole.log(result.runs[0].status);`);
  const running = launch(process.execPath, ['program.mjs'], cwd);
  expect([await running.done, running.stderr, running.stdout]).toEqual([
    0,
    '',
    expect.stringMatching(/ok\n$/),
  ]);
});
