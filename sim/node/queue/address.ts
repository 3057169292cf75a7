import { InputError } from '../../../formats/input-error.js';

export interface QueueAddress {
  /** For messages: without the user and the password. */
  readonly shown: string;
  readonly options: {
    host: string;
    port: number;
    db: number;
    username?: string;
    password?: string;
    tls?: object;
  };
}

const DEFAULT_PORT = 6379;

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    // A bare % is itself.
    return part;
  }
}

export function queueAddress(text: string): QueueAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const db = url && /^\/?(\d*)$/.exec(url.pathname + url.search + url.hash)?.[1];
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || db === undefined) {
    // The text is not repeated: there is no telling which part of it is a password.
    throw new InputError(
      '--queue: expected redis://host, with an optional port, database and password, as in ' +
        'redis://:password@host:6379/0, or rediss:// for TLS. In a password, write / ? # as %2F %3F %23.',
    );
  }
  return {
    shown: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: Number(url.port || DEFAULT_PORT),
      db: Number(db),
      username: decoded(url.username),
      password: decoded(url.password),
      tls: url.protocol === 'rediss:' ? {} : undefined,
    },
  };
}
