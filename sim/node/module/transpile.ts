// Loaded only for a scenario with a module: the compiler takes most of a second to start.
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import type * as TsNode from 'ts-node';
import type * as TypeScript from 'typescript';
import { InputError } from '../../../formats/input-error.js';
import { IMPORT_META } from './bundle.js';

// Importing would first scan the whole compiler for its exports.
const require = createRequire(import.meta.url);
const tsNode = require('ts-node') as typeof TsNode;
const ts = require('typescript') as typeof TypeScript;

const INLINE_MAP = /\/\/# sourceMappingURL=data:[^,]*,(.*)$/;

const replaceImportMeta: TypeScript.TransformerFactory<TypeScript.SourceFile> = (context) => {
  const visit = (node: TypeScript.Node): TypeScript.Node =>
    ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
      ? ts.factory.createIdentifier(IMPORT_META)
      : ts.visitEachChild(node, visit, context);
  return (file) => ts.visitEachChild(file, visit, context);
};

function createService(): TsNode.Service {
  // ts-node takes over the stack traces of the whole process, which may be a library user's.
  const traces = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  const service = tsNode.create({
    transpileOnly: true,
    // Neither the user's tsconfig nor their compiler: a file must mean the same wherever it lies.
    skipProject: true,
    compiler: require.resolve('typescript'),
    compilerOptions: { module: 'commonjs', moduleResolution: 'bundler', target: 'es2022', allowJs: true },
    transformers: { before: [replaceImportMeta] },
    logError: false,
  });
  Object.defineProperty(Error, 'prepareStackTrace', traces ?? { value: undefined });
  return service;
}

const service = createService();

function compile(source: string, path: string, shownAs: string): string {
  try {
    // The compiler would keep the imports of an .mts or .mjs file.
    return service.compile(source.replace(/^#!/, '//'), /\.[cm]?js$/i.test(path) ? 'file.js' : 'file.ts');
  } catch (error) {
    if (!(error instanceof tsNode.TSError)) throw error;
    const [{ file, start = 0, messageText }] = error.diagnostics;
    if (!file) throw error;
    const line = file.getLineAndCharacterOfPosition(start).line + 1;
    throw new InputError(
      `${shownAs}:${line}: syntax error: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    );
  }
}

/** TypeScript or JavaScript to CommonJS, without checking types. `specifiers` are what it still imports then. */
export function transpile(
  source: string,
  path: string,
  shownAs: string,
): { code: string; map: string; specifiers: string[] } {
  const output = compile(source, path, shownAs);
  const { 1: base64, index } = INLINE_MAP.exec(output)!;
  const { mappings } = JSON.parse(Buffer.from(base64, 'base64').toString()) as { mappings: string };
  const code = output.slice(0, index);
  return {
    code,
    map: JSON.stringify({
      version: 3,
      sources: [basename(path)],
      sourcesContent: [source],
      names: [],
      mappings,
    }),
    specifiers: ts.preProcessFile(code, true, true).importedFiles.map(({ fileName }) => fileName),
  };
}
