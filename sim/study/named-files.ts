/** The keys whose text is a file's name. A test holds this list to the schema. */
export const FILE_KEYS: readonly string[] = ['file', 'sofa', 'areaFunction', 'impedance', 'module'];

type Path = (string | number)[];

/** The files that a trial's scenario names, each with the first key that does. */
export function namedFiles(data: unknown, at: Path = [], found = new Map<string, Path>()): Map<string, Path> {
  if (typeof data !== 'object' || data === null) return found;
  for (const [key, value] of Object.entries(data)) {
    // The keys of a user's options mean nothing to us.
    if (key === 'options' && 'module' in data) continue;
    const path = [...at, Array.isArray(data) ? Number(key) : key];
    if (typeof value !== 'string') namedFiles(value, path, found);
    else if (FILE_KEYS.includes(key) && !found.has(value)) found.set(value, path);
  }
  return found;
}
