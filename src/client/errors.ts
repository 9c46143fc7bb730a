/** The codes that a program is most likely to handle. A server may send others. */
export type ErrorCode =
  | 'AMBIGUOUS_ID'
  | 'AMBIGUOUS_PATH'
  | 'BAD_USER_INPUT'
  | 'CHECKED_OUT'
  | 'CONFLICT'
  | 'GRAPHQL_VALIDATION_FAILED'
  | 'INTERNAL_SERVER_ERROR'
  | 'QUERY_TOO_COSTLY'
  | 'SHUTTING_DOWN'
  | 'STORE_UNAVAILABLE'
  | 'UNAUTHENTICATED'
  | 'WRITES_DISABLED'
  | 'WRITE_SCOPE_REQUIRED'
  // The client's own.
  | 'BAD_RESPONSE'
  | 'NETWORK_ERROR'
  | 'NOT_FOUND'
  | (string & {});

/** One entry of a response's `errors`. */
export interface ResponseError {
  message: string;
  path?: (string | number)[];
  extensions?: { code?: string; [detail: string]: unknown };
}

interface Details {
  status?: number;
  errors?: ResponseError[];
  data?: unknown;
  cause?: unknown;
}

export class ScenetraceError extends Error {
  override readonly name = 'ScenetraceError';
  /** Of the first error. */
  readonly code: ErrorCode;
  /** The HTTP status, if there was an answer. */
  readonly status: number | undefined;
  readonly errors: ResponseError[];
  /** The part of the answer that came with the errors. */
  readonly data: unknown;

  constructor(code: ErrorCode, message: string, { status, errors, data, cause }: Details = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.status = status;
    this.errors = errors ?? [];
    this.data = data;
  }
}
