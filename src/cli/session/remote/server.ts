import { setTimeout as sleep } from 'node:timers/promises';
import type { FormattedExecutionResult } from 'graphql';
import { ScenetraceError } from '../../../errors.ts';
import { isInside } from '../../../paths/local-path.ts';
import { formatMapping } from '../../../paths/mappings.ts';
import { spellingsOf } from '../../../paths/spellings.ts';
import type { Mapping } from '../../../paths/types.ts';
import { machineDrives } from '../../../paths/windows/machine-drives.ts';
import { localUserName } from '../../../server/access/local-user.ts';
import type { ClientOptions } from '../../../server/client-options.ts';
import { fold } from '../../../text/fold.ts';
import { GreetingDocument, type GreetingQuery } from '../../generated/operations.ts';
import { spellingsFor, type ServerPaths } from './spellings.ts';
import { NoAnswer, Transport } from './transport.ts';

const GREETING_MS = 20_000;
/** The waits before each further try of a query. A change is never sent twice. */
const RETRY_DELAYS_MS = [200, 2000, 5000];
const PASSING = ['SERVER_BUSY', 'SHUTTING_DOWN', 'WORKER_FAILED'];

interface Settings {
  map?: readonly Mapping[];
  user?: string;
}

/** The server that a command goes through, in place of a store. */
export class Server {
  readonly transport: Transport;
  readonly canWrite: boolean;
  /** Those of `--map` that say more than where this machine has the server's folders. */
  readonly unknownMappings: readonly Mapping[];
  readonly #paths: ServerPaths;
  readonly #options: ClientOptions;

  /** Fails unless a current scenetrace answers there and takes the token. */
  static async connect(address: string, settings: Settings): Promise<Server> {
    const transport = new Transport(address);
    try {
      const query = GreetingDocument.toString();
      const signal = AbortSignal.timeout(GREETING_MS);
      const result = await transport.post<GreetingQuery>({ query }, {}, signal);
      return new Server(
        transport,
        withoutErrors(transport, result).data as GreetingQuery,
        settings,
      );
    } catch (error) {
      await transport.close();
      if (!(error instanceof NoAnswer)) throw error;
      const message = `The server at ${transport.url.href} cannot be reached: ${error.reason}.`;
      throw transport.error('SERVER_UNREACHABLE', message);
    }
  }

  private constructor(transport: Transport, greeting: GreetingQuery, settings: Settings) {
    const { caller, folders } = greeting;
    const scopes = [...folders, ...folders.flatMap(({ subfolders }) => subfolders)];
    const own = {
      folders: folders.map(({ path }) => path),
      mappings: scopes.flatMap(({ mappings }) => mappings),
    };
    const { mappings, unknown } = spellingsFor(own, settings.map ?? [], machineDrives());
    this.transport = transport;
    this.canWrite = caller.canWrite;
    this.unknownMappings = unknown;
    this.#paths = { ...own, mappings: [...mappings, ...own.mappings] };
    this.#options = {
      login: localUserName() ?? undefined,
      user: settings.user,
      map: [...new Set(mappings.map(formatMapping))],
    };
  }

  /** The indexed folder, as the server spells it, in which an absolute path lies. */
  folderOf(path: string): string | undefined {
    const { folders, mappings } = this.#paths;
    const spellings = spellingsOf(path, mappings);
    const paths = 'paths' in spellings ? spellings.paths : [];
    const holding = (key: (path: string) => string) =>
      folders.find((folder) => paths.some((each) => isInside(key(folder), key(each))));
    return holding(String) ?? holding(fold);
  }

  /** For one of the commands' own operations. Throws its first error. */
  async ask<Data>(query: string, variables?: object): Promise<FormattedExecutionResult<Data>> {
    if (/^\s*mutation\b/.test(query)) return this.#change({ query, variables });
    // `journal --user` is a filter, and no name to act under.
    const options = { ...this.#options, user: undefined };
    for (const delay of RETRY_DELAYS_MS) {
      try {
        return await this.#answer({ query, variables }, options);
      } catch (error) {
        if (!(error instanceof NoAnswer || PASSING.includes(codeOf(error)))) throw error;
      }
      await sleep(delay);
    }
    return this.#answer({ query, variables }, options);
  }

  /** For the user's own operation: the response as it is, with its parts in the usual order. */
  async execute(query: string, variables: object | undefined, { readOnly }: ClientOptions) {
    const options = { ...this.#options, readOnly };
    const { errors, data, extensions } = await this.transport.post({ query, variables }, options);
    return { errors, data, extensions };
  }

  async #change<Data>(operation: { query: string; variables?: object }) {
    try {
      return await this.#answer<Data>(operation, this.#options);
    } catch (error) {
      if (error instanceof NoAnswer) {
        error.message +=
          ' The server finishes a change that it has begun, so look before you try again.';
      }
      throw error;
    }
  }

  async #answer<Data>(operation: { query: string; variables?: object }, options: ClientOptions) {
    // The server's log has the name only if it is given apart.
    const operationName = /^\s*\w+ (\w+)/.exec(operation.query)?.[1];
    const result = await this.transport.post<Data>({ ...operation, operationName }, options);
    return withoutErrors(this.transport, result);
  }
}

/** Some of the API's messages would mislead here, where they seem to be about this command. */
function withoutErrors<Data>(transport: Transport, result: FormattedExecutionResult<Data>) {
  const [error] = result.errors ?? [];
  if (!error) return result;
  const { href } = transport.url;
  const { code, limit, errorId } = error.extensions ?? {};
  if (code === 'GRAPHQL_VALIDATION_FAILED') {
    const message = `${href} is of another release than this command. Upgrade the older one. ${error.message}`;
    throw transport.error('SERVER_TOO_OLD', message);
  }
  const message =
    code === 'WRITES_DISABLED'
      ? `The server at ${href} takes no changes: it was started without --allow-writes.`
      : errorId
        ? `An unexpected error at ${href}. The server's log has it under ${String(errorId)}.`
        : limit
          ? `The server at ${href} refused: ${error.message}`
          : error.message.replace(/`scenetrace index` adds/, '`scenetrace index --store` adds');
  throw transport.error(String(code), message);
}

function codeOf(error: unknown): string {
  return error instanceof ScenetraceError ? error.code : '';
}
