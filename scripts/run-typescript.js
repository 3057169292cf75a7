// Runs a TypeScript file from the sources. `ts-node --esm` fails on Node 20; registering its loader works.
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';

register('ts-node/esm', import.meta.url);
const [entry] = process.argv.splice(2, 1);
await import(pathToFileURL(entry).href);
