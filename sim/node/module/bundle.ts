/** One of a user's files, as CommonJS. */
export interface CompiledFile {
  readonly code: string;
  /** A source map that holds the source, so that any edit changes the bundle. */
  readonly map: string;
  /** The user's other files, by the text that imports them. */
  readonly imports: Readonly<Record<string, string>>;
  /** Imports that are not paths. */
  readonly packages: readonly string[];
}

/**
 * A user's module and the files that it imports, as they were when read. Paths are relative to the
 * scenario's folder, so that a study can be moved and resumed.
 */
export interface Bundle {
  /** As the scenario names it. */
  readonly name: string;
  readonly entry: string;
  readonly files: Readonly<Record<string, CompiledFile>>;
}

/** Stands for `import.meta`, which CommonJS lacks. */
export const IMPORT_META = '__importMeta';

export const encodeBundle = (bundle: Bundle): Uint8Array => new TextEncoder().encode(JSON.stringify(bundle));
export const decodeBundle = (bytes: Uint8Array): Bundle =>
  JSON.parse(new TextDecoder().decode(bytes)) as Bundle;
